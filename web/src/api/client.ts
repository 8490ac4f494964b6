// Requests to the public API. URLs are relative, so a proxy may serve the dashboard under any path.
import { signal } from "@preact/signals";
import type { Finding, Session } from "./types";

/** Who is signed in: undefined until the server says, and null when a token is needed. */
export const session = signal<Session | null | undefined>(undefined);

export type Query = Record<string, string | number | boolean | null | undefined>;

interface Problem {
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

export function withQuery(path: string, query: Query = {}): string {
  const given = Object.entries(query).filter(([, value]) => value != null && value !== "");
  const text = new URLSearchParams(given.map(([key, value]) => [key, String(value)])).toString();
  return text ? `${path}?${text.replaceAll("%2C", ",")}` : path;
}

export function apiUrl(path: string): string {
  return new URL(`api/v1${path}`, document.baseURI).href;
}

export async function request(path: string, init: RequestInit = {}): Promise<Response> {
  const response = await fetch(apiUrl(path), init).catch(() => {
    throw new ApiError(0, { detail: "The server cannot be reached." });
  });
  if (response.ok) return response;
  if (response.status === 401) session.value = null;
  throw new ApiError(response.status, await response.json().catch(() => ({})));
}

export async function get<T>(path: string, signal?: AbortSignal): Promise<T> {
  return (await request(path, { signal })).json();
}

export async function post<T>(path: string, body?: BodyInit, init?: RequestInit): Promise<T> {
  return (await request(path, { method: "POST", body, ...init })).json();
}

export async function remove(path: string): Promise<void> {
  await request(path, { method: "DELETE" });
}

/** Members change only what is theirs. */
export function mayChange(item: { owner: string }): boolean {
  const user = session.value;
  return !!user && (user.admin || !user.tokens || user.owner === item.owner);
}
