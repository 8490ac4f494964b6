import { useRef } from "preact/hooks";
import { useServerEvent } from "../api/events";

const PROGRESS_MS = 2000;

/** Calls `refresh` when a study may have changed: at once for a state, and now and then for progress. */
export function useStudyNews(refresh: () => void, jobs: number[]): void {
  const last = useRef(0);
  useServerEvent("study", refresh);
  useServerEvent("study_deleted", refresh);
  useServerEvent("job", (job) => job.study && refresh());
  useServerEvent("deleted", ({ id }) => jobs.includes(id) && refresh());
  useServerEvent("progress", ({ id }) => {
    if (Date.now() - last.current < PROGRESS_MS || !jobs.includes(id)) return;
    last.current = Date.now();
    refresh();
  });
}
