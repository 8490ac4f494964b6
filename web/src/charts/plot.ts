// How uPlot draws curves: on the page, or larger for a figure.
import uPlot from "uplot";
import { font } from "../ui/figure";
import { formatNumber } from "../ui/format";
import type { Range } from "../ui/math";
import { type Curve, curveStyle, lookOf, type Pen } from "./pens";

/** A dashed line across the chart, at a value of x or of y. */
export interface Mark {
  axis: "x" | "y";
  at: number;
  label: string;
  /** Of the curve that it belongs to. */
  pen?: Pen;
}

export interface Plot {
  title: string;
  xLabel: string;
  curves: Curve[];
  marks?: Mark[];
  /** The x axis spans this, or else the data. */
  span?: Range;
  /** Draws each value as a dot. */
  dots?: boolean;
  /** Names for x = 0, 1, 2 and so on, where x is not a quantity. */
  categories?: string[];
}

/** uPlot wants one x for all curves, so those sampled at different times are merged. */
export function plotData(curves: Curve[]): uPlot.AlignedData {
  const x = curves[0]?.x ?? [];
  const tables = curves.map((curve) => [curve.x, curve.y] as uPlot.AlignedData);
  if (curves.some((curve) => curve.x !== x)) return uPlot.join(tables);
  return [x, ...curves.map((curve) => curve.y)] as uPlot.AlignedData;
}

function drawMark(
  chart: uPlot,
  { axis, at, label }: Mark,
  color: string,
  row: number,
  scale: number,
): void {
  const { ctx, bbox } = chart;
  const unit = scale * devicePixelRatio;
  const [right, bottom] = [bbox.left + bbox.width, bbox.top + bbox.height];
  const position = chart.valToPos(at, axis, true);
  const [x, y] = axis === "x" ? [position, bbox.top] : [bbox.left, position];
  if (x < bbox.left || x > right || y < bbox.top || y > bottom) return;
  ctx.save();
  Object.assign(ctx, { strokeStyle: color, fillStyle: color, lineWidth: unit });
  ctx.setLineDash([4 * unit, 3 * unit]);
  ctx.stroke(new Path2D(`M${x} ${y}${axis === "x" ? `V${bottom}` : `H${right}`}`));
  const flip = x > bbox.left + bbox.width / 2;
  ctx.font = font(11 * unit);
  ctx.textAlign = flip ? "right" : "left";
  ctx.textBaseline = "top";
  ctx.fillText(label, x + (flip ? -5 : 5) * unit, y + (3 + (axis === "x" ? 13 * row : 0)) * unit);
  ctx.restore();
}

/** Ticks with just the digits that tell them apart. */
function tickLabels(ticks: number[]): string[] {
  const step = Math.abs((ticks[1] ?? 0) - (ticks[0] ?? 0));
  const largest = Math.max(...ticks.map(Math.abs));
  const digits = step > 0 ? Math.min(Math.ceil(Math.log10(largest / step)) + 2, 15) : 4;
  return ticks.map((tick) => formatNumber(tick, digits));
}

export function padded(low: number, high: number): [number, number] {
  const margin = 0.08 * (high - low || Math.abs(high) || 1);
  return [low - margin, high + margin];
}

/** `current` is read at each draw, so marks and limits may change under the same options. */
export function plotOptions(current: () => Plot, theme: string, scale: number) {
  const look = lookOf(theme);
  const { curves, dots, categories } = current();
  const axis: uPlot.Axis = {
    stroke: look.text,
    font: font(11 * scale),
    gap: 5 * scale,
    grid: { stroke: look.grid, width: scale },
    ticks: { show: false },
    values: (_, ticks) => tickLabels(ticks),
  };
  const named: uPlot.Axis = categories
    ? { splits: categories.map((_, index) => index), values: () => categories }
    : {};
  const widest = (labels: string[] | null) => Math.max(6, ...(labels ?? []).map((l) => l.length));
  const yRange: uPlot.Range.Function = (_, low, high) => {
    const levels = (current().marks ?? []).filter((mark) => mark.axis === "y").map((m) => m.at);
    return padded(Math.min(low ?? 0, ...levels), Math.max(high ?? 0, ...levels));
  };
  const xRange: uPlot.Range.Function = (_, low, high) => {
    const [from, to] = current().span ?? (low === high ? padded(low, high) : [low, high]);
    return [from, to];
  };
  return {
    legend: { show: false },
    padding: [8 * scale, 16 * scale, 0, 0],
    scales: { x: { time: false, range: xRange }, y: { range: yRange } },
    axes: [
      { ...axis, size: 24 * scale, space: 70 * scale, ...named },
      { ...axis, size: (_, labels) => (widest(labels) * 6.5 + 12) * scale, space: 28 * scale },
    ],
    series: [
      {},
      ...curves.map(({ pen }) => {
        const { color, dash } = curveStyle(pen, theme);
        return {
          stroke: color,
          width: 1.75 * scale,
          dash: dash.map((length) => length * scale * devicePixelRatio),
          spanGaps: true,
          pxAlign: 0,
          points: { show: !!dots, size: 8 * scale, fill: color },
        };
      }),
    ],
    hooks: {
      draw: [
        (chart) => {
          current().marks?.forEach((mark, row) => {
            drawMark(
              chart,
              mark,
              mark.pen ? curveStyle(mark.pen, theme).color : look.text,
              row,
              scale,
            );
          });
        },
      ],
    },
  } satisfies Partial<uPlot.Options>;
}
