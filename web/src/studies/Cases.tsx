import { href } from "../app/router";
import { StateBadge } from "../jobs/state";
import { asNumber, asText } from "../spec/json";
import { formatDuration, formatNumber } from "../ui/format";
import { Card, Scroller } from "../ui/Page";
import { TableHead } from "../ui/TableHead";
import { shortPath } from "./curves";
import type { Study, StudyTable } from "./types";

/** A row for each job, with the result that is plotted. */
export function Cases({
  study,
  table,
  result,
}: {
  study: Study;
  table: StudyTable;
  result: string;
}) {
  const paths = Object.keys(study.vary);
  const rows = new Map(table.rows.map((row) => [row.job, row]));
  return (
    <Card title="Jobs">
      <Scroller title="The study's jobs">
        <table>
          <TableHead
            names={["Job", ...paths.map((path) => shortPath(path, paths)), result, "Took", "State"]}
          />
          <tbody>
            {study.cases?.map(({ job, values, state, progress, error }) => {
              const seconds = asNumber(rows.get(job)?.wall_seconds);
              return (
                <tr key={job}>
                  <td>
                    <a href={href(`/jobs/${job}`)}>#{job}</a>
                  </td>
                  {paths.map((path) => (
                    <td key={path}>{asText(values[path])}</td>
                  ))}
                  <td>{formatNumber(asNumber(rows.get(job)?.[result]), 6)}</td>
                  <td class="nowrap">{seconds === undefined ? "–" : formatDuration(seconds)}</td>
                  <td>
                    <div class="job-progress">
                      <StateBadge state={state} />
                      {state === "running" && `${Math.floor(100 * progress)}%`}
                    </div>
                    {error && <p class="reason muted">{error}</p>}
                  </td>
                </tr>
              );
            })}
          </tbody>
        </table>
      </Scroller>
    </Card>
  );
}
