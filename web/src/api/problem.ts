// How a request fails. The worker that fetches frames shares this, so it needs no page.
import type { Finding } from "./types";

export interface Problem {
  detail?: string;
  errors?: Finding[];
  warnings?: Finding[];
}

/** A refusal in the server's own words. Status 0 means that it could not be reached. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly problem: Problem,
  ) {
    super(problem.detail ?? `The server answered with status ${status}.`);
  }

  /** Whether the same request may well work in a moment. */
  get passing(): boolean {
    return [0, 502, 503, 504].includes(this.status);
  }
}

/** Like fetch, but anything other than success is an ApiError. */
export async function demand(url: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(url, init).catch(() => {
    throw new ApiError(0, { detail: "The server cannot be reached." });
  });
  if (response.ok) return response;
  throw new ApiError(response.status, await response.json().catch(() => ({})));
}
