// The view and its settings live in the URL's fragment, so that any view can be sent to a colleague.
import { batch, signal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { type Query, withQuery } from "../api/client";

function read(): { path: string; query: Record<string, string | undefined> } {
  const [, path, search] = location.hash.match(/^#([^?]*)\??(.*)/) ?? [];
  return { path: path || "/", query: Object.fromEntries(new URLSearchParams(search)) };
}

export const route = signal(read());

/** Counts the user's moves from one address to another, each of which starts its page afresh. */
export const visit = signal(0);

addEventListener("hashchange", () =>
  batch(() => {
    route.value = read();
    visit.value++;
  }),
);

export function href(path: string, query?: Query): string {
  return `#${withQuery(path, query)}`;
}

export function navigate(path: string, query?: Query): void {
  location.hash = href(path, query);
}

/** Changes settings of the present view, without adding to the browser's history. */
export function setQuery(changes: Query): void {
  history.replaceState(null, "", href(route.value.path, { ...route.value.query, ...changes }));
  route.value = read();
}

/** Browsers limit how often a page may rewrite its URL, and how long it may be. */
const URL_DELAY_MS = 300;
export const MAX_SETTING_LENGTH = 500_000;

/** Writes a value into the URL once it has changed, so that it survives a reload and can be sent on. */
export function useKeptInUrl(key: string, value: string): void {
  const kept = useRef(value);
  useEffect(() => {
    if (value === kept.current || value.length > MAX_SETTING_LENGTH) return;
    const page = visit.peek();
    const timer = setTimeout(() => {
      kept.current = value;
      // The address may have moved on a moment before this page is told.
      if (page === visit.peek() && read().path === route.peek().path) setQuery({ [key]: value });
    }, URL_DELAY_MS);
    return () => clearTimeout(timer);
  }, [value]);
}

/** A setting that holds a list. */
export function queryList(key: string): string[] {
  return route.value.query[key]?.split(",").filter(Boolean) ?? [];
}

export function toggled<T>(list: T[], item: T): T[] {
  return list.includes(item) ? list.filter((other) => other !== item) : [...list, item];
}
