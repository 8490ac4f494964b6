// A live chart. Hovering moves the shared cursor, a click pins it, and a drag zooms every chart.
import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import uPlot from "uplot";
import { toggled } from "../app/router";
import { theme } from "../app/theme";
import { attempt } from "../ui/feedback";
import { formatNumber } from "../ui/format";
import { useSize } from "../ui/hooks";
import { IconButton } from "../ui/Icon";
import { clamp, nearestIndex } from "../ui/math";
import { Card } from "../ui/Page";
import type { Cursor } from "./cursor";
import { exportChart } from "./export";
import { type Curve, curveStyle, type Pen } from "./pens";
import { type Plot, plotData, plotOptions } from "./plot";

/** A drag shorter than this is a click. */
const DRAG_PIXELS = 6;

interface Props {
  plot: Plot;
  cursor: Cursor;
  /** What the chart is of, for an exported figure. */
  subject: string;
  tools?: ComponentChildren;
}

function createChart(current: () => Plot, cursor: Cursor, host: HTMLElement): uPlot {
  const options = plotOptions(current, theme.value, 1);
  const zoomToSelection = (chart: uPlot) => {
    const { left, width } = chart.select;
    if (width < DRAG_PIXELS) return;
    cursor.zoom.value = [chart.posToVal(left, "x"), chart.posToVal(left + width, "x")];
    chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
  };
  const drag = { setScale: false, dist: DRAG_PIXELS };
  const chart = new uPlot(
    {
      ...options,
      width: host.clientWidth,
      height: host.clientHeight,
      cursor: { x: false, y: false, points: { show: false }, drag },
      hooks: { ...options.hooks, setSelect: [zoomToSelection] },
    },
    plotData(current().curves),
    host,
  );
  const xOf = (event: MouseEvent) => chart.posToVal(event.offsetX, "x");
  chart.over.onpointermove = (event) => {
    cursor.hovered.value = xOf(event);
  };
  chart.over.onpointerleave = () => {
    cursor.hovered.value = undefined;
  };
  chart.over.onclick = (event) => cursor.moveTo(xOf(event));
  chart.over.ondblclick = () => {
    cursor.zoom.value = undefined;
  };
  return chart;
}

/** Keeps a line over the chart at the cursor, without drawing the curves again. */
function trackCursor(chart: uPlot, cursor: Cursor): () => void {
  const line = chart.over.appendChild(document.createElement("div"));
  line.className = "chart-cursor";
  const place = () => {
    const left = chart.valToPos(cursor.shown.peek() ?? Number.NaN, "x");
    line.hidden = !(left >= 0 && left <= chart.bbox.width / devicePixelRatio + 1);
    line.style.translate = `${left}px`;
  };
  chart.hooks.draw?.push(place);
  return cursor.shown.subscribe(place);
}

function Reading({ curve, cursor }: { curve: Curve; cursor: Cursor }) {
  const index = nearestIndex(curve.x, cursor.shown.value ?? Number.POSITIVE_INFINITY);
  return <span class="reading">{formatNumber(curve.y[index])}</span>;
}

export function CurveKey({ pen }: { pen: Pen }) {
  const { color, dash } = curveStyle(pen, theme.value);
  return (
    <svg class="curve-key" viewBox="0 0 22 4" aria-hidden="true">
      <path d="M0 2h22" stroke={color} stroke-width="3" stroke-dasharray={dash.join(" ")} />
    </svg>
  );
}

export function Chart({ plot, cursor, subject, tools }: Props) {
  const host = useRef<HTMLDivElement>(null);
  const chart = useRef<uPlot>();
  const size = useSize(host);
  const [hidden, setHidden] = useState<string[]>([]);
  const zoom = cursor.zoom.value;
  const current = useRef(plot);
  current.current = { ...plot, span: zoom ?? plot.span };
  const data = useMemo(() => plotData(plot.curves), [plot.curves]);
  const layout = JSON.stringify([
    plot.curves.map((c) => [c.label, c.pen]),
    plot.categories,
    theme.value,
  ]);

  useEffect(() => {
    if (!host.current) return;
    const made = createChart(() => current.current, cursor, host.current);
    const stopTracking = trackCursor(made, cursor);
    chart.current = made;
    return () => {
      stopTracking();
      made.destroy();
    };
  }, [layout, cursor]);

  useEffect(() => {
    if (size.width > 0) chart.current?.setSize(size);
  }, [size]);

  useEffect(() => {
    plot.curves.forEach(({ label }, index) => {
      chart.current?.setSeries(index + 1, { show: !hidden.includes(label) });
    });
    chart.current?.setData(data);
    if (zoom) chart.current?.setScale("x", { min: zoom[0], max: zoom[1] });
  }, [data, zoom, hidden, layout, JSON.stringify([plot.marks, plot.span])]);

  const save = () => {
    const curves = plot.curves.filter(({ label }) => !hidden.includes(label));
    attempt(() => exportChart({ ...current.current, curves }, subject));
  };
  const zoomIn = () => {
    const { min = 0, max = 1 } = chart.current?.scales.x ?? {};
    const focus = clamp(cursor.shown.value ?? max, min, max);
    cursor.zoom.value = [(min + focus) / 2, (max + focus) / 2];
  };
  const zoomOut = () => {
    cursor.zoom.value = undefined;
  };

  return (
    <Card
      title={plot.title}
      tools={
        <>
          {zoom && <IconButton icon="fit" label="Reset zoom" onClick={zoomOut} />}
          <IconButton icon="search" label="Zoom in at the cursor" onClick={zoomIn} />
          <IconButton icon="image" label={`Save ${plot.title} as PNG`} onClick={save} />
          {tools}
        </>
      }
    >
      <div class="legend">
        {plot.curves.map((curve) => (
          <button
            key={curve.label}
            type="button"
            aria-pressed={!hidden.includes(curve.label)}
            onClick={() => setHidden(toggled(hidden, curve.label))}
          >
            <CurveKey pen={curve.pen} />
            {curve.label}
            <Reading curve={curve} cursor={cursor} />
          </button>
        ))}
      </div>
      <div
        class="chart"
        role="img"
        aria-label={`${plot.title} against ${plot.xLabel}`}
        ref={host}
      />
      <div class="axis-label">{plot.xLabel}</div>
    </Card>
  );
}
