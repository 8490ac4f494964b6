import { useState } from "preact/hooks";
import type { Job } from "../api/types";
import { SearchBox } from "../ui/controls";
import { useSettled } from "../ui/hooks";
import { StateBadge, titleOf } from "./state";
import { useJobList } from "./useJobList";

const SHOWN = 6;

/** The newest jobs that match a search, to pick one from. */
export function JobFinder({ except = [], onPick }: { except?: number[]; onPick(job: Job): void }) {
  const [text, setText] = useState("");
  const list = useJobList({ q: useSettled(text, 120), limit: SHOWN + except.length });
  const jobs = list.data?.jobs.filter((job) => !except.includes(job.id)).slice(0, SHOWN);
  return (
    <div class="finder">
      <SearchBox label="Find a job" value={text} onChange={setText} />
      {jobs?.map((job) => (
        <button key={job.id} type="button" class="pick" onClick={() => onPick(job)}>
          <span class="muted">#{job.id}</span>
          <span class="clipped">{titleOf(job)}</span>
          <StateBadge state={job.state} />
        </button>
      ))}
      {jobs?.length === 0 && <p class="muted">No jobs to pick from.</p>}
    </div>
  );
}
