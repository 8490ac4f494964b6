import type { Job } from "../api/types";
import { href } from "../app/router";
import { formatCount, formatMoment } from "../ui/format";
import { Menu, MenuItem, MenuLink } from "../ui/Menu";
import { TableHead } from "../ui/TableHead";
import { controlsOf, DeleteItem, DownloadItems, rerunHref } from "./actions";
import { JobProgress, StateBadge, titleOf } from "./state";

interface Selection {
  selected: number[];
  onToggle(id: number): void;
}

export function Tags({ job }: { job: Job }) {
  return (
    <>
      {job.tags.map((tag) => (
        <a key={tag} class="tag" href={href("/", { tag })}>
          {tag}
        </a>
      ))}
    </>
  );
}

function Row({ job, selected, onToggle }: Selection & { job: Job }) {
  return (
    <tr>
      <td class="narrow">
        <input
          type="checkbox"
          aria-label={`Select job ${job.id}`}
          checked={selected.includes(job.id)}
          onChange={() => onToggle(job.id)}
        />
      </td>
      <td class="narrow muted wide-only">{job.id}</td>
      <td class="name">
        <a href={href(`/jobs/${job.id}`)}>{titleOf(job)}</a>
        <Tags job={job} />
        {(job.error ?? job.note) && <p class="clipped muted">{job.error ?? job.note}</p>}
      </td>
      <td class="state">
        <div>
          <StateBadge state={job.state} />
          <JobProgress job={job} />
        </div>
      </td>
      <td class="wide-only">
        <a class="plain" href={href("/", { owner: job.owner })}>
          {job.owner}
        </a>
      </td>
      <td class="muted wide-only nowrap">
        {job.estimate.dimension}D, {formatCount(job.estimate.cells)} cells
      </td>
      <td class="muted wide-only nowrap">{formatMoment(job.created_at)}</td>
      <td class="narrow">
        <Menu icon="more" label={`Actions for job ${job.id}`} quiet>
          {controlsOf(job).map((action) => (
            <MenuItem key={action.label} {...action} />
          ))}
          <MenuLink icon="edit" label="Edit and run again" href={rerunHref(job)} />
          <DownloadItems job={job} />
          <DeleteItem job={job} />
        </Menu>
      </td>
    </tr>
  );
}

export function JobTable({ jobs, ...selection }: Selection & { jobs: Job[] }) {
  return (
    <table class="jobs">
      <TableHead
        names={["Selected", "ID", "Name", "State", "Owner", "Size", "Submitted", "Actions"]}
        wideOnly={["ID", "Owner", "Size", "Submitted"]}
        unseen={["Selected", "Actions"]}
      />
      <tbody>
        {jobs.map((job) => (
          <Row key={job.id} job={job} {...selection} />
        ))}
      </tbody>
    </table>
  );
}
