// What the 2D and 3D views have in common: each draws a coloured scene on a canvas.
import type { Box } from "../spec/vector";
import { createCanvas } from "../ui/figure";
import type { Size } from "../ui/hooks";
import type { Range } from "../ui/math";
import { colorize, toImage } from "./colormap";
import type { Field, Layer } from "./fields";
import type { Picture } from "./frames";

export const BACKDROP = "#0a0f1a";

export interface Scene {
  body?: { positions: Float32Array; colors: Uint32Array<ArrayBuffer> };
  /** The image has a pixel for each cell, with the lowest row first. */
  flow?: { layer: Layer; image: HTMLCanvasElement; velocity: Float32Array };
  /** In 2D. */
  streamlines?: boolean;
  /** In 3D: hides the points in front of the slice. */
  cutaway?: boolean;
}

export interface World {
  domain: Box;
  /** Between a body's points at rest. */
  spacing: number;
}

export interface Stage {
  show(scene: Scene): void;
  resize(size: Size): void;
  /** Fills the view with this box. */
  frame(box: Box): void;
  zoom(factor: number): void;
  /** Pans or turns by a step, for the arrow keys. */
  nudge(right: number, up: number): void;
  /** The view drawn afresh at this width in pixels. */
  snapshot(width: number): HTMLCanvasElement;
  dispose(): void;
}

export function paint(picture: Picture, rangeOf: (field: Field) => Range): Scene {
  const { body, flow } = picture;
  const colors = ({ values, field }: { values: Float32Array; field: Field }) =>
    colorize(values, field.map, rangeOf(field));
  const image = (pixels: Uint32Array<ArrayBuffer>, { columns, rows }: Layer) => {
    const context = createCanvas(columns, rows);
    context.putImageData(toImage(pixels, columns), 0, 0);
    return context.canvas;
  };
  return {
    body: body && { positions: body.positions, colors: colors(body) },
    flow: flow && { ...flow, image: image(colors(flow), flow.layer) },
  };
}
