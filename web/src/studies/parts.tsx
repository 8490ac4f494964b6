// What the list of studies and a study's own page share.
import { mayChange, post, remove } from "../api/client";
import { announce } from "../api/events";
import { STATES } from "../api/types";
import { attempt, confirmDeletion } from "../ui/feedback";
import { plural } from "../ui/format";
import type { Action } from "../ui/Icon";
import { MenuItem } from "../ui/Menu";
import { shortPath } from "./curves";
import type { Study, Vary } from "./types";

export const studyTitle = (study: Study): string => study.name || `Study ${study.id}`;

/** Such as "cells (5) × horizon (3)". */
export function describeVary(vary: Vary): string {
  const paths = Object.keys(vary);
  return paths.map((path) => `${shortPath(path, paths)} (${vary[path]?.length})`).join(" × ");
}

export function StudyProgress({ study: { id, state, counts, progress } }: { study: Study }) {
  const tally = STATES.flatMap((name) => (counts[name] > 0 ? `${counts[name]} ${name}` : []));
  return (
    <div class="job-progress">
      {state === "running" && <progress value={progress} aria-label={`Progress of study ${id}`} />}
      <span class="clipped">{tally.join(", ")}</span>
    </div>
  );
}

export function studyControls(study: Study): Action[] {
  const { queued, running, paused, failed, cancelled } = study.counts;
  const controls = [
    { icon: "stop", label: "Cancel", path: "cancel", count: queued + running + paused },
    { icon: "retry", label: "Retry failed", path: "retry", count: failed },
    { icon: "play", label: "Run the rest", path: "retry?cancelled=true", count: cancelled },
  ] as const;
  const send = async (path: string) =>
    announce("study", await post<Study>(`/studies/${study.id}/${path}`));
  return controls
    .filter(({ count }) => count > 0 && mayChange(study))
    .map(({ icon, label, path }) => ({ icon, label, onClick: () => attempt(() => send(path)) }));
}

export function DeleteStudy({ study, onDeleted }: { study: Study; onDeleted?(): void }) {
  const lost = `“${studyTitle(study)}” and its ${plural(study.jobs.length, "job")}`;
  const ask = () =>
    confirmDeletion(`study ${study.id}`, lost, async () => {
      await remove(`/studies/${study.id}`);
      onDeleted?.();
      announce("study_deleted", study);
    });
  return mayChange(study) ? <MenuItem icon="trash" label="Delete" onClick={ask} /> : null;
}
