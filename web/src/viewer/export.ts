// The view as a figure for a slide, with its time and its legends.
import { createCanvas, createSheet, font, savePng } from "../ui/figure";
import { formatNumber } from "../ui/format";
import type { Range } from "../ui/math";
import { colormapImage, LEVELS } from "./colormap";
import type { Field } from "./fields";
import type { Stage } from "./stage";

const [WIDTH, MARGIN, TOP, FOOT, BAR_WIDTH] = [1920, 48, 110, 170, 560];

function drawLegend(
  sheet: CanvasRenderingContext2D,
  field: Field,
  range: Range,
  x: number,
  y: number,
) {
  const bar = createCanvas(LEVELS, 1);
  bar.putImageData(colormapImage(field.map), 0, 0);
  sheet.drawImage(bar.canvas, x, y + 16, BAR_WIDTH, 26);
  sheet.font = font(28, 600);
  sheet.textAlign = "left";
  sheet.fillText(field.label, x, y);
  sheet.font = font(26);
  sheet.fillText(formatNumber(range[0], 6), x, y + 76);
  sheet.textAlign = "right";
  sheet.fillText(formatNumber(range[1], 6), x + BAR_WIDTH, y + 76);
}

export function exportView(
  stage: Stage,
  title: string,
  time: number,
  legends: (readonly [Field, Range])[],
) {
  const view = stage.snapshot(WIDTH - 2 * MARGIN);
  const moment = `t = ${formatNumber(time)}`;
  const sheet = createSheet(WIDTH, TOP + view.height + FOOT, title, moment);
  sheet.drawImage(view, MARGIN, TOP);
  legends.forEach(([field, range], index) => {
    const x = index === 0 ? MARGIN : WIDTH - MARGIN - BAR_WIDTH;
    drawLegend(sheet, field, range, x, TOP + view.height + 56);
  });
  savePng(sheet, `${title} ${moment}`);
}
