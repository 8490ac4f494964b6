// Hooks that keep a piece of server data current.
import { useEffect, useMemo, useState } from "preact/hooks";
import { get } from "./client";
import { epoch, useServerEvent } from "./events";
import { ApiError } from "./problem";
import type { Job } from "./types";

const PAUSE_MS = 250;
export const RETRY_MS = 1500;

export interface Resource<T> {
  data?: T;
  error?: Error;
  /** Loads it again. However often this is called, loads run one at a time and apart. */
  refresh(): void;
  /** Applies news from an event, which saves a request. */
  patch(change: (data: T) => T): void;
}

/** Runs `task` now or, if it is running, once more afterwards. */
function coalesced(task: () => Promise<void>): () => void {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    while (wanted) {
      wanted = false;
      await task();
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    }
    running = false;
  };
}

/** Loads when `key` changes and after every reconnection. Old data stays until the new arrives. */
export function useLoad<T>(key: unknown, load: (signal: AbortSignal) => Promise<T>): Resource<T> {
  const [state, setState] = useState<{ data?: T; error?: Error }>({});
  const { refresh, controller } = useMemo(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const refresh = coalesced(async () => {
      if (signal.aborted) return;
      try {
        const data = await load(signal);
        if (!signal.aborted) setState({ data });
      } catch (error) {
        if (signal.aborted) return;
        // A TypeError is how fetch reports a reply that was cut off.
        const passing = error instanceof ApiError ? error.passing : error instanceof TypeError;
        if (passing) setTimeout(refresh, RETRY_MS);
        else setState({ error: error as Error });
      }
    });
    return { refresh, controller };
  }, [key]);
  useEffect(() => () => controller.abort(), [controller]);
  useEffect(() => void refresh(), [refresh, epoch.value]);
  const patch = (change: (data: T) => T) =>
    setState((old) => {
      const data = old.data && change(old.data);
      return data === old.data ? old : { data };
    });
  return { ...state, refresh, patch };
}

export function useResource<T>(path: string): Resource<T> {
  return useLoad(path, (signal) => get<T>(path, signal));
}

/** `jobs` with the news merged into the job that it is about; the same list if there is none. */
export function withNews(jobs: Job[], news: Partial<Job>): Job[] {
  if (!jobs.some((job) => job.id === news.id)) return jobs;
  return jobs.map((job) => (job.id === news.id ? { ...job, ...news } : job));
}

/** The jobs with these ids, live. */
export function useJobs(ids: number[]): Resource<Job[]> {
  const jobs = useLoad(ids.join(), (signal) =>
    Promise.all(ids.map((id) => get<Job>(`/jobs/${id}`, signal))),
  );
  const refreshIfOurs = ({ id }: { id: number }) => ids.includes(id) && jobs.refresh();
  useServerEvent("progress", (news) => jobs.patch((list) => withNews(list, news)));
  useServerEvent("job", refreshIfOurs);
  useServerEvent("deleted", refreshIfOurs);
  return jobs;
}
