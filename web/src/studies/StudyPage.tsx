// One study, filling in as its jobs finish.
import { useEffect } from "preact/hooks";
import { apiUrl, get, withQuery } from "../api/client";
import { useLoad, useResource } from "../api/resource";
import { href, navigate, route } from "../app/router";
import { StateBadge } from "../jobs/state";
import { formatMoment } from "../ui/format";
import { Button, LinkButton } from "../ui/Icon";
import { Menu, MenuLink } from "../ui/Menu";
import { PageHeader, Pending } from "../ui/Page";
import { Cases } from "./Cases";
import { CELLS, likelyResult } from "./curves";
import { DeleteStudy, StudyProgress, studyControls, studyTitle } from "./parts";
import { AxisPickers, StudyPlot } from "./StudyPlot";
import type { Convergence, Study, StudyTable } from "./types";
import { useStudyNews } from "./useStudyNews";
import { Verdicts } from "./Verdicts";

/** More series than this on one chart cannot be told apart. */
const MAX_COMPARED = 20;

function Header({ study }: { study: Study }) {
  const { id, jobs } = study;
  const detail = (
    <>
      <StateBadge state={study.state} />
      <StudyProgress study={study} />
      <span>
        Study {id} by {study.owner}, {formatMoment(study.created_at)}
      </span>
    </>
  );
  return (
    <PageHeader title={studyTitle(study)} detail={detail}>
      {studyControls(study).map((action) => (
        <Button key={action.label} {...action} />
      ))}
      <LinkButton
        icon="download"
        label="Table as CSV"
        href={apiUrl(`/studies/${id}/table`)}
        download={`study-${id}.csv`}
      />
      <Menu icon="more" label="More actions" quiet>
        <MenuLink
          icon="edit"
          label="Edit and run again"
          href={href("/studies/new", { study: id })}
        />
        {jobs.length <= MAX_COMPARED && (
          <MenuLink
            icon="chart"
            label="Compare the series"
            href={href("/compare", { jobs: jobs.join() })}
          />
        )}
        <DeleteStudy study={study} onDeleted={() => navigate("/studies")} />
      </Menu>
    </PageHeader>
  );
}

function Results({ study, table }: { study: Study; table: StudyTable }) {
  const { query } = route.value;
  const paths = Object.keys(study.vary);
  const x = [query.x, CELLS].find((path) => path && paths.includes(path)) ?? paths[0] ?? "";
  const y = table.results.find((name) => name === query.y) ?? likelyResult(table) ?? "points";
  const { data } = useLoad(`${y} ${study.counts.finished}`, (signal) =>
    get<{ convergence: Convergence[] }>(
      withQuery(`/studies/${study.id}/convergence`, { columns: y }),
      signal,
    ),
  );
  const verdicts = data?.convergence.filter(({ column }) => column === y) ?? [];
  return (
    <div class="split">
      <div class="stack">
        <AxisPickers {...{ study, table, x, y }} />
        <StudyPlot {...{ study, table, x, y, verdicts }} />
        {study.description && <p class="muted">{study.description}</p>}
      </div>
      <div class="stack">
        {verdicts.length > 0 && <Verdicts verdicts={verdicts} vary={study.vary} result={y} />}
        <Cases study={study} table={table} result={y} />
      </div>
    </div>
  );
}

export function StudyPage({ id }: { id: number }) {
  const { data: study, error, refresh } = useResource<Study>(`/studies/${id}`);
  const table = useResource<StudyTable>(`/studies/${id}/table?format=json`);
  useStudyNews(refresh, study?.jobs ?? []);
  useEffect(() => void table.refresh(), [JSON.stringify(study?.counts)]);
  if (!study) return <Pending error={error} />;
  return (
    <>
      <Header study={study} />
      {table.data ? <Results study={study} table={table.data} /> : <Pending error={table.error} />}
    </>
  );
}
