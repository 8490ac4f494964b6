// One job: the body in its flow beside the charts, with one cursor between them.

import { useMemo } from "preact/hooks";
import { useJobs, useResource } from "../api/resource";
import type { Job } from "../api/types";
import { href, navigate, route, useKeptInUrl } from "../app/router";
import { Cursor } from "../charts/cursor";
import type { Mark } from "../charts/plot";
import { SeriesCharts } from "../charts/SeriesCharts";
import { useSeries } from "../charts/useSeries";
import { controlsOf, DeleteItem, DownloadItems, rerunHref } from "../jobs/actions";
import { Tags } from "../jobs/JobTable";
import { firstBreakOf, isOpen, JobProgress, StateBadge, titleOf } from "../jobs/state";
import { asNumber, type Spec, valueAt } from "../spec/json";
import { formatMoment, formatNumber } from "../ui/format";
import { Button, LinkButton } from "../ui/Icon";
import { Menu, MenuLink } from "../ui/Menu";
import { Findings, Notice } from "../ui/Notice";
import { PageHeader, Pending } from "../ui/Page";
import { Viewer } from "../viewer/Viewer";
import { Details } from "./Details";

function Header({ job }: { job: Job }) {
  const detail = (
    <>
      <StateBadge state={job.state} />
      <JobProgress job={job} />
      <span>
        #{job.id} by {job.owner}, {formatMoment(job.created_at)}
      </span>
      {job.study && <a href={href(`/studies/${job.study}`)}>Study {job.study}</a>}
      <Tags job={job} />
    </>
  );
  return (
    <PageHeader title={titleOf(job)} detail={detail}>
      {controlsOf(job).map((action) => (
        <Button key={action.label} {...action} />
      ))}
      <LinkButton icon="edit" label="Edit and run again" href={rerunHref(job)} />
      <Menu icon="download" label="Export">
        <DownloadItems job={job} />
      </Menu>
      <Menu icon="more" label="More actions" quiet>
        <MenuLink
          icon="chart"
          label="Compare with others"
          href={href("/compare", { jobs: job.id })}
        />
        <MenuLink
          icon="grid"
          label="Make a study of it"
          href={href("/studies/new", { job: job.id })}
        />
        <DeleteItem job={job} onDeleted={() => navigate("/")} />
      </Menu>
    </PageHeader>
  );
}

function Notices({ job }: { job: Job }) {
  const failed = job.state === "failed";
  return (
    <>
      {job.error && (
        <Notice kind={failed ? "fault" : "warning"} title={failed ? "The job failed" : undefined}>
          {job.error}
        </Notice>
      )}
      {job.note && <Notice kind="info">{job.note}</Notice>}
      <Findings kind="warning" findings={job.summary?.warnings ?? job.warnings} />
    </>
  );
}

/** A component of its own, so that a moving cursor does not draw the whole page again. */
function CursorInUrl({ cursor }: { cursor: Cursor }) {
  const time = cursor.pinned.value;
  useKeptInUrl("t", time === undefined ? "" : formatNumber(time, 6));
  return null;
}

function Results({ job, spec }: { job: Job; spec: Spec }) {
  const cursor = useMemo(() => new Cursor(asNumber(route.peek().query.t)), []);
  const { series, rows, error } = useSeries([job]);
  const firstBreak = useMemo(() => firstBreakOf(job, series[0]), [job.summary, rows]);
  const marks: Mark[] = firstBreak ? [{ axis: "x", at: firstBreak, label: "first break" }] : [];
  const end = asNumber(valueAt(spec, ["time", "end"]));
  return (
    <div class="split">
      <CursorInUrl cursor={cursor} />
      <div class="stack sticky">
        <Viewer job={job} spec={spec} cursor={cursor} />
        <Details job={job} spec={spec} firstBreak={firstBreak} />
      </div>
      <div class="stack">
        {error && <Notice kind="fault">{error.message}</Notice>}
        <SeriesCharts
          {...{ series, rows, cursor, marks }}
          subject={titleOf(job)}
          span={end && isOpen(job.state) && job.progress > 0.02 ? [0, end] : undefined}
        />
      </div>
    </div>
  );
}

export function JobPage({ id }: { id: number }) {
  const jobs = useJobs([id]);
  const spec = useResource<Spec>(`/jobs/${id}/spec`);
  const job = jobs.data?.[0];
  if (!job) return <Pending error={jobs.error} />;
  return (
    <>
      <Header job={job} />
      <Notices job={job} />
      {spec.data ? <Results job={job} spec={spec.data} /> : <Pending error={spec.error} />}
    </>
  );
}
