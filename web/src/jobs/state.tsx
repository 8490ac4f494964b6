// How a job's state and progress are put into words.
import { status } from "../api/events";
import type { Series } from "../api/series";
import type { Job, State } from "../api/types";
import { formatDuration, humanize } from "../ui/format";

export const isOpen = (state: State): boolean => ["queued", "running", "paused"].includes(state);

export const titleOf = (job: Job): string => job.name || `Job ${job.id}`;

export function StateBadge({ state }: { state: State }) {
  return <span class={`badge ${state}`}>{humanize(state)}</span>;
}

/** The order of the queue changes without any event for the jobs in it, so the status comes first. */
function placeInQueue(job: Job): string {
  const place = (status.value?.queue.indexOf(job.id) ?? -1) + 1 || job.queue_position;
  if (!place) return "Waiting";
  return place === 1 ? "Next in the queue" : `Place ${place} in the queue`;
}

function describeProgress(job: Job): string {
  const percent = `${Math.floor(100 * job.progress)}%`;
  const seconds = job.summary?.wall_seconds;
  if (job.state === "queued") return placeInQueue(job);
  if (job.state === "finished") return seconds == null ? "" : `Took ${formatDuration(seconds)}`;
  if (job.state !== "running") return `Stopped at ${percent}`;
  return job.eta_seconds == null ? percent : `${percent}, ${formatDuration(job.eta_seconds)} left`;
}

export function JobProgress({ job }: { job: Job }) {
  const begun = job.state === "running" || job.state === "paused";
  return (
    <div class={`job-progress ${job.state}`}>
      {begun && <progress value={job.progress} aria-label={`Progress of job ${job.id}`} />}
      <span>{describeProgress(job)}</span>
    </div>
  );
}

/** The summary has the very step; until there is one, the series has the first row after it. */
export function firstBreakOf(job: Job, series?: Series): number | undefined {
  const times = job.summary?.bodies?.flatMap((body) => body.first_break_time ?? []) ?? [];
  return times.length > 0 ? Math.min(...times) : series?.firstBreak();
}
