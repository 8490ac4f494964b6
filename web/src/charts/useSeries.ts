import { useEffect, useMemo, useState } from "preact/hooks";
import { useLoad } from "../api/resource";
import { Series } from "../api/series";
import type { Job } from "../api/types";

/** A long series is drawn this often while it arrives. */
const REDRAW_MS = 400;

/** Changes whenever a job may have written something new. */
export const progressMark = (job: Job): string => `${job.state} ${job.steps} ${!job.summary}`;

/** The series of some jobs, kept up with their progress. */
export function useSeries(jobs: Job[]): { series: Series[]; rows: string; error?: Error } {
  const ids = jobs.map((job) => job.id).join();
  const series = useMemo(() => jobs.map((job) => new Series(job.id)), [ids]);
  const [, setDrawnAt] = useState(0);
  const onRows = () => setDrawnAt((then) => (Date.now() - then > REDRAW_MS ? Date.now() : then));
  const { refresh, error } = useLoad(series, async (signal) => {
    // One at a time, so that no read of a series outlives a failed load and races with the next.
    for (const one of series) await one.extend(signal, onRows);
  });
  useEffect(() => void refresh(), [jobs.map(progressMark).join()]);
  return { series, rows: series.map((one) => `${one.job}:${one.rows}`).join(), error };
}
