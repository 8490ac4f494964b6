// A chart as a figure for a slide: drawn afresh, large and on white, whatever the page looks like.
import uPlot from "uplot";
import { createCanvas, createSheet, font, savePng } from "../ui/figure";
import { curveStyle, type Pen } from "./pens";
import { type Plot, plotData, plotOptions } from "./plot";

const [WIDTH, PLOT_HEIGHT, MARGIN, LINE, KEY_WIDTH] = [1920, 840, 48, 46, 60];
const SCALE = 2.6;

/** Where each curve's key goes, in rows that wrap. */
function layOutLegend(plot: Plot): { label: string; pen: Pen; x: number; y: number }[] {
  const ruler = createCanvas(1, 1);
  ruler.font = font(28);
  let [x, y] = [MARGIN, 130];
  return plot.curves.map(({ label, pen }) => {
    const width = KEY_WIDTH + ruler.measureText(label).width + MARGIN;
    if (x > MARGIN && x + width > WIDTH) [x, y] = [MARGIN, y + LINE];
    x += width;
    return { label, pen, x: x - width, y };
  });
}

export async function exportChart(plot: Plot, subject: string): Promise<void> {
  const size = { width: WIDTH - MARGIN, height: PLOT_HEIGHT };
  const options = { ...plotOptions(() => plot, "light", SCALE), ...size };
  const chart = new uPlot(options, plotData(plot.curves), document.createElement("div"));
  await new Promise(requestAnimationFrame);

  const legend = layOutLegend(plot);
  const top = (legend.at(-1)?.y ?? 100) + 30;
  const sheet = createSheet(WIDTH, top + PLOT_HEIGHT + 80, plot.title, subject);
  sheet.drawImage(chart.ctx.canvas, MARGIN / 2, top, size.width, size.height);
  chart.destroy();

  sheet.font = font(28);
  sheet.lineWidth = 6;
  legend.forEach(({ label, pen, x, y }) => {
    const { color, dash } = curveStyle(pen, "light");
    sheet.strokeStyle = color;
    sheet.setLineDash(dash.map((length) => length * 2));
    sheet.stroke(new Path2D(`M${x} ${y - 10}h${KEY_WIDTH - 16}`));
    sheet.fillText(label, x + KEY_WIDTH, y);
  });
  sheet.textAlign = "center";
  sheet.font = font(30);
  sheet.fillText(plot.xLabel, WIDTH / 2, top + PLOT_HEIGHT + 40);
  savePng(sheet, `${subject} ${plot.title}`);
}
