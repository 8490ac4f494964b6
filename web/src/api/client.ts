// Requests to the public API. URLs are relative, so a proxy may serve the dashboard under any path.
import { signal } from "@preact/signals";
import { type ApiError, demand } from "./problem";
import type { Session } from "./types";

/** Who is signed in: undefined until the server says, and null when a token is needed. */
export const session = signal<Session | null | undefined>(undefined);

export type Query = Record<string, string | number | boolean | null | undefined>;

export function withQuery(path: string, query: Query = {}): string {
  const given = Object.entries(query).filter(([, value]) => value != null && value !== "");
  const text = new URLSearchParams(given.map(([key, value]) => [key, String(value)])).toString();
  return text ? `${path}?${text.replaceAll("%2C", ",")}` : path;
}

export function apiUrl(path: string): string {
  return new URL(`api/v1${path}`, document.baseURI).href;
}

export function request(path: string, init?: RequestInit): Promise<Response> {
  return demand(apiUrl(path), init).catch((error: ApiError) => {
    if (error.status === 401) session.value = null;
    throw error;
  });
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
