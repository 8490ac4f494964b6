// Several jobs' series on the same axes, beside what sets their specs apart.
import { useMemo } from "preact/hooks";
import { useJobs } from "../api/resource";
import type { Job } from "../api/types";
import { href, queryList, setQuery, toggled } from "../app/router";
import { CurveKey } from "../charts/Chart";
import { Cursor } from "../charts/cursor";
import { nthPen } from "../charts/pens";
import type { Mark } from "../charts/plot";
import { SeriesCharts } from "../charts/SeriesCharts";
import { useSeries } from "../charts/useSeries";
import { JobFinder } from "../jobs/JobFinder";
import { firstBreakOf, StateBadge, titleOf } from "../jobs/state";
import { IconButton } from "../ui/Icon";
import { Notice } from "../ui/Notice";
import { Card, Empty, PageHeader } from "../ui/Page";
import { labelOf, SpecDifferences, useDifferences } from "./SpecDifferences";

function Overlay({ jobs, labels }: { jobs: Job[]; labels: string[] }) {
  const cursor = useMemo(() => new Cursor(), []);
  const { series, rows, error } = useSeries(jobs);
  const marks = jobs.flatMap((job, index): Mark[] => {
    const at = firstBreakOf(job, series[index]);
    return at ? [{ axis: "x", at, label: `#${job.id} first break`, pen: nthPen(index) }] : [];
  });
  if (error) return <Notice kind="fault">{error.message}</Notice>;
  const subject = `Jobs ${jobs.map((job) => job.id).join(", ")}`;
  return <SeriesCharts {...{ series, rows, labels, cursor, marks, subject }} />;
}

export function ComparePage() {
  const ids = [...new Set(queryList("jobs").map(Number))].filter(Number.isInteger);
  const { data, error } = useJobs(ids);
  const jobs = data?.filter((job) => ids.includes(job.id)) ?? [];
  const differences = useDifferences(ids);
  const toggle = (id: number) => setQuery({ jobs: toggled(ids, id).join() });
  return (
    <>
      <PageHeader title="Compare" />
      {error && <Notice kind="fault">{error.message}</Notice>}
      <div class="split">
        <div class="stack roomy">
          {jobs.length > 0 ? (
            <Overlay jobs={jobs} labels={jobs.map(({ id }) => labelOf(id, differences.data))} />
          ) : (
            <div class="card">
              <Empty title="Nothing to compare yet">
                Add jobs, and their series share the axes.
              </Empty>
            </div>
          )}
        </div>
        <div class="stack">
          {ids.length > 0 && (
            <Card title="Jobs">
              <ul>
                {ids.map((id, index) => {
                  const job = jobs.find((other) => other.id === id);
                  return (
                    <li key={id} class="pick">
                      <CurveKey pen={{ color: index, dash: 0 }} />
                      <span class="muted">#{id}</span>
                      <a class="clipped" href={href(`/jobs/${id}`)}>
                        {job ? titleOf(job) : `Job ${id}`}
                      </a>
                      {job && <StateBadge state={job.state} />}
                      <IconButton
                        icon="close"
                        label={`Remove job ${id}`}
                        onClick={() => toggle(id)}
                      />
                    </li>
                  );
                })}
              </ul>
            </Card>
          )}
          {jobs.length > 1 && <SpecDifferences {...differences} />}
          <Card title="Add a job">
            <JobFinder except={ids} onPick={(job) => toggle(job.id)} />
          </Card>
        </div>
      </div>
    </>
  );
}
