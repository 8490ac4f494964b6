// The charts of one job or of several: the three standard ones, and any column that is asked for.
import { useMemo } from "preact/hooks";
import type { Series } from "../api/series";
import { queryList, setQuery, toggled } from "../app/router";
import { asOptions, Select } from "../ui/controls";
import { IconButton } from "../ui/Icon";
import type { Range } from "../ui/math";
import { Chart } from "./Chart";
import type { Cursor } from "./cursor";
import { type Curve, nthPen } from "./pens";
import type { Mark } from "./plot";

interface Topic {
  title: string;
  holds(column: string): boolean;
  /** Added by the user, who may take it away again. */
  extra?: boolean;
}

const ending = (pattern: RegExp) => (column: string) => pattern.test(column);

const STANDARD: Topic[] = [
  { title: "Displacement", holds: ending(/\.u[xyz]$/) },
  { title: "Volume change", holds: ending(/\.volume_change$/) },
  { title: "Damage", holds: ending(/\.damage(_max|_mean)?$/) },
];

/** What there is to see of a job with no bodies. */
const FLOW_ONLY: Topic[] = [
  { title: "Velocity", holds: ending(/\.v[xyz]$/) },
  { title: "Pressure", holds: ending(/\.p$/) },
  { title: "Kinetic energy", holds: ending(/^kinetic_energy$/) },
];

function chooseTopics(columns: string[], extras: string[]): Topic[] {
  const present = (topics: Topic[]) => topics.filter((topic) => columns.some(topic.holds));
  const standard = present(STANDARD);
  const asked = extras.map((title) => ({ title, holds: (c: string) => c === title, extra: true }));
  return [...(standard.length > 0 ? standard : present(FLOW_ONLY)), ...present(asked)];
}

/** One job's columns differ by colour. Several jobs differ by colour, and their columns by dashes. */
function curvesOf(all: Series[], topic: Topic, labels?: string[]): Curve[] {
  return all.flatMap((series, job) => {
    const x = series.column("t");
    return series.names.filter(topic.holds).map((name, column) => ({
      label: labels ? `${labels[job]} ${name}` : name,
      pen: labels ? { color: job, dash: column } : nthPen(column),
      x,
      y: series.column(name),
    }));
  });
}

const columnsOf = (all: Series[]): string[] =>
  [...new Set(all.flatMap((series) => series.names))].filter((name) => name !== "t");

interface Props {
  series: Series[];
  /** Changes when any series grows. */
  rows: string;
  /** Of the jobs, when they are compared. */
  labels?: string[];
  cursor: Cursor;
  subject: string;
  marks: Mark[];
  span?: Range;
}

export function SeriesCharts({ series, rows, labels, marks, span, ...shared }: Props) {
  const extras = queryList("charts");
  const columns = columnsOf(series);
  const charts = useMemo(
    () => chooseTopics(columns, extras).map((t) => ({ ...t, curves: curvesOf(series, t, labels) })),
    [rows, extras.join(), labels?.join()],
  );
  const toggle = (column: string) => setQuery({ charts: toggled(extras, column).join() });
  return (
    <div class="charts" data-rows={series[0]?.rows}>
      {charts.map(({ title, curves, extra }) => (
        <Chart
          key={title}
          plot={{ title, xLabel: "time", curves, marks, span }}
          tools={
            extra && (
              <IconButton icon="close" label={`Remove ${title}`} onClick={() => toggle(title)} />
            )
          }
          {...shared}
        />
      ))}
      {columns.length > 0 && (
        <Select
          bare
          label="Add a chart"
          value=""
          options={[["", "Add a chart…"], ...asOptions(columns.filter((c) => !extras.includes(c)))]}
          onChange={toggle}
        />
      )}
    </div>
  );
}
