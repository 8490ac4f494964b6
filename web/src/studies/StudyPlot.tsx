// Any result against any varied value.
import { useMemo } from "preact/hooks";
import { setQuery } from "../app/router";
import { Chart } from "../charts/Chart";
import { Cursor } from "../charts/cursor";
import { type Mark, padded } from "../charts/plot";
import { asOptions, type Option, Segments, Select } from "../ui/controls";
import { Empty } from "../ui/Page";
import { axisOf, CELLS, settingLabel, studyCurves } from "./curves";
import { studyTitle } from "./parts";
import type { Convergence, Study, StudyTable } from "./types";

/** With more curves than this, the names of their limits would run together. */
const LABELLED_LIMITS = 2;
const STATISTIC = /\.extreme(_time)?$/;
const STATISTICS: Option[] = [
  ["", "Final"],
  [".extreme", "Extreme"],
  [".extreme_time", "Time of extreme"],
];

interface Props {
  study: Study;
  table: StudyTable;
  x: string;
  y: string;
}

export function AxisPickers({ study, table: { results }, x, y }: Props) {
  const column = y.replace(STATISTIC, "");
  const statistic = y.slice(column.length);
  const pick = (name: string) =>
    setQuery({ y: results.includes(name + statistic) ? name + statistic : name });
  return (
    <div class="card toolbar">
      <Select
        label="Plot"
        value={column}
        options={asOptions(results.filter((name) => !STATISTIC.test(name)))}
        onChange={pick}
      />
      {results.includes(`${column}.extreme`) && (
        <Segments
          label="Statistic"
          value={statistic}
          options={STATISTICS}
          onChange={(chosen) => setQuery({ y: column + chosen })}
        />
      )}
      <Select
        label="against"
        value={x}
        options={asOptions(Object.keys(study.vary))}
        onChange={(path) => setQuery({ x: path })}
      />
    </div>
  );
}

export function StudyPlot({ study, table, x, y, verdicts }: Props & { verdicts: Convergence[] }) {
  const cursor = useMemo(() => new Cursor(), [x]);
  const curves = useMemo(() => studyCurves(table, study.vary, x, y), [table, x, y]);
  if (curves.every((curve) => curve.x.length === 0))
    return (
      <div class="card">
        <Empty title="Nothing to plot yet">
          A point appears for each job that finishes with this result.
        </Empty>
      </div>
    );

  const limits = verdicts.flatMap(({ values, extrapolated }): Mark[] => {
    const curve = curves.find(
      ({ label }) => label === (settingLabel(values, study.vary, CELLS) || y),
    );
    const label = curves.length <= LABELLED_LIMITS ? "extrapolated" : "";
    return extrapolated === null ? [] : [{ axis: "y", at: extrapolated, label, pen: curve?.pen }];
  });
  // The axis spans every value from the start, so that it holds still as the points come in.
  const { places, categories } = axisOf(study.vary, x);
  const span = padded(Math.min(...places.values()), Math.max(...places.values()));
  const marks = x === CELLS ? limits : [];
  return (
    <div class="tall" data-points={curves.reduce((sum, curve) => sum + curve.x.length, 0)}>
      <Chart
        plot={{ title: y, xLabel: x, curves, marks, span, categories, dots: true }}
        cursor={cursor}
        subject={studyTitle(study)}
      />
    </div>
  );
}
