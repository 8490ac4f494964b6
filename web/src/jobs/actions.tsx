// What can be done with a job, in the list and on its own page.
import { apiUrl, mayChange, post, remove } from "../api/client";
import { announce } from "../api/events";
import type { Job, State } from "../api/types";
import { href } from "../app/router";
import { attempt, confirmDeletion } from "../ui/feedback";
import type { Action } from "../ui/Icon";
import { MenuItem, MenuLink } from "../ui/Menu";
import { titleOf } from "./state";

const CONTROLS = [
  { verb: "pause", icon: "pause", label: "Pause", from: ["queued", "running"] },
  { verb: "resume", icon: "play", label: "Resume", from: ["paused", "failed"] },
  { verb: "cancel", icon: "stop", label: "Cancel", from: ["queued", "running", "paused"] },
] as const;

/** Those that the job's state allows, and this user may use. */
export function controlsOf(job: Job): Action[] {
  // A run that blew up would only do so again.
  if (job.state === "failed" && job.summary?.cause === "unstable") return [];
  const allowed = (from: readonly State[]) => mayChange(job) && from.includes(job.state);
  const send = async (verb: string) => announce("job", await post<Job>(`/jobs/${job.id}/${verb}`));
  return CONTROLS.filter(({ from }) => allowed(from)).map(({ verb, icon, label }) => ({
    icon,
    label,
    onClick: () => attempt(() => send(verb)),
  }));
}

export function DeleteItem({ job, onDeleted }: { job: Job; onDeleted?(): void }) {
  const ask = () =>
    confirmDeletion(`job ${job.id}`, `“${titleOf(job)}” and all its results`, async () => {
      await remove(`/jobs/${job.id}`);
      onDeleted?.();
      announce("deleted", job);
    });
  return mayChange(job) ? <MenuItem icon="trash" label="Delete" onClick={ask} /> : null;
}

export function DownloadItems({ job: { id } }: { job: Job }) {
  const file = (part: string, suffix: string) => ({
    href: apiUrl(`/jobs/${id}/${part}`),
    download: `job-${id}.${suffix}`,
  });
  return (
    <>
      <MenuLink icon="download" label="Series as CSV" {...file("series", "csv")} />
      <MenuLink icon="download" label="Archive for ParaView" {...file("archive", "tar.gz")} />
      <MenuLink icon="download" label="Spec as JSON" {...file("spec", "json")} />
    </>
  );
}

export const rerunHref = (job: Job): string => href("/new", { job: job.id });
