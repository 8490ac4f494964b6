// The tab's one stream of server events, and the state of the connection.
//
// A browser allows six connections to a host across all its tabs. So nothing else here holds one
// open, and a hidden tab gives its own up. Events are never replayed: whatever shows server data
// loads it again when `epoch` changes.
import { batch, signal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { apiUrl, get, session } from "./client";
import { ApiError } from "./problem";
import type { Job, Progress, Session, Status } from "./types";

const RETRY_MS = 1000;
const SILENCE_MS = 20_000; // four missed heartbeats

export const status = signal<Status | undefined>(undefined);
export const offline = signal(false);
/** Counts the times that the stream has opened. */
export const epoch = signal(0);

interface Events {
  job: Job;
  progress: Progress;
  deleted: { id: number };
  study: { id: number };
  study_deleted: { id: number };
}

const bus = new EventTarget();
let source: EventSource | undefined;
let timer: number | undefined;
let attempts = 0;

export function announce<K extends keyof Events>(name: K, detail: Events[K]): void {
  bus.dispatchEvent(new CustomEvent(name, { detail }));
}

export function useServerEvent<K extends keyof Events>(name: K, on: (data: Events[K]) => void) {
  const handler = useRef(on);
  handler.current = on;
  useEffect(() => {
    const listener = (event: Event) => handler.current((event as CustomEvent).detail);
    bus.addEventListener(name, listener);
    return () => bus.removeEventListener(name, listener);
  }, [name]);
}

function schedule(action: () => void, delay: number): void {
  clearTimeout(timer);
  timer = setTimeout(action, delay);
}

function open(): void {
  source = new EventSource(apiUrl("/events"));
  source.onopen = () =>
    batch(() => {
      offline.value = false;
      epoch.value++;
    });
  source.onerror = lose;
  source.addEventListener("status", (event) => {
    status.value = JSON.parse(event.data);
    schedule(lose, SILENCE_MS);
  });
  for (const name of ["job", "progress", "deleted", "study", "study_deleted"] as const)
    source.addEventListener(name, (event) => announce(name, JSON.parse(event.data)));
}

function lose(): void {
  source?.close();
  offline.value = true;
  schedule(connect, RETRY_MS);
}

/** Asks who is signed in, and opens the stream if anyone is. */
export async function connect(): Promise<void> {
  const attempt = ++attempts;
  source?.close();
  clearTimeout(timer);
  try {
    session.value = await get<Session>("/session");
    if (attempt === attempts && !document.hidden) open();
  } catch (error) {
    if (error instanceof ApiError && error.status === 401) offline.value = false;
    else if (attempt === attempts) lose();
  }
}
