// The 2D view, on a plain canvas, so that it needs no graphics card.
//
// Points are written straight into pixels. That costs by the area which they cover, where a path
// for each would cost by their number.
import { type Box, extent, middle } from "../spec/vector";
import { createCanvas } from "../ui/figure";
import type { Size } from "../ui/hooks";
import { clamp } from "../ui/math";
import { toImage } from "./colormap";
import { BACKDROP, type Scene, type Stage, type World } from "./stage";
import { streamlines } from "./streamlines";

/** In point spacings: discs of this radius just close the gaps of a square lattice at rest. */
const POINT_RADIUS = 0.72;
const STREAMLINES = 900;
const MAX_ZOOM = 200;

/** Pixel = (left + scale x, top - scale y). */
interface Mapping extends Size {
  scale: number;
  left: number;
  top: number;
}

/** Where discs overlap, a pixel takes the colour of the nearest point. */
function splat({ positions, colors }: NonNullable<Scene["body"]>, radius: number, to: Mapping) {
  const { width, height, scale, left, top } = to;
  const pixels = new Uint32Array(width * height);
  const depths = new Float32Array(width * height);
  const outer = radius + 0.5;
  for (let point = 0; point < colors.length; point++) {
    const x = left + scale * (positions[3 * point] ?? 0) - 0.5;
    const y = top - scale * (positions[3 * point + 1] ?? 0) - 0.5;
    const color = (colors[point] ?? 0) & 0xffffff;
    const [lastRow, lastColumn] = [Math.min(y + outer, height - 1), Math.min(x + outer, width - 1)];
    for (let row = Math.max(Math.ceil(y - outer), 0); row <= lastRow; row++)
      for (let column = Math.max(Math.ceil(x - outer), 0); column <= lastColumn; column++) {
        const depth = outer - Math.sqrt((column - x) ** 2 + (row - y) ** 2);
        const at = row * width + column;
        if (depth <= 0) continue;
        const old = pixels[at] ?? 0;
        const alpha = Math.min((old >>> 24) + 255 * depth, 255);
        const nearest = depth > (depths[at] ?? 0);
        if (nearest) depths[at] = depth;
        pixels[at] = (alpha << 24) | (nearest ? color : old & 0xffffff);
      }
  }
  return toImage(pixels, width);
}

/** Draws in units of cells, which `context` has been set to. */
function drawStreamlines(context: CanvasRenderingContext2D, flow: NonNullable<Scene["flow"]>) {
  const { columns, rows } = flow.layer;
  const toCells = context.getTransform().inverse();
  const corner = (x: number, y: number): [number, number] => {
    const cell = toCells.transformPoint({ x, y });
    return [clamp(cell.x, 0, columns), clamp(cell.y, 0, rows)];
  };
  const { width, height } = context.canvas;
  const lines = streamlines(
    flow.velocity,
    flow.layer,
    corner(0, height),
    corner(width, 0),
    STREAMLINES,
  );
  context.lineWidth = (toCells.a * width) / 900;
  context.strokeStyle = "#ffffff22";
  // Strokes from ever later starts pile up towards the head, which shows the direction.
  for (const start of [0, 4, 7]) {
    context.beginPath();
    for (const line of lines)
      line.slice(start).forEach(([x, y], index) => {
        if (index === 0) context.moveTo(x, y);
        else context.lineTo(x, y);
      });
    context.stroke();
  }
}

export class PlaneStage implements Stage {
  private scene: Scene = {};
  private readonly listeners = new AbortController();
  private readonly pointLayer = createCanvas(1, 1);
  private framed: Box;
  private center = { x: 0, y: 0 };
  private magnification = 1;
  private request = 0;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly world: World,
  ) {
    this.framed = world.domain;
    this.frame(world.domain);
    const { signal } = this.listeners;
    canvas.addEventListener("wheel", (event) => this.onWheel(event), { signal, passive: false });
    canvas.addEventListener("pointerdown", (e) => canvas.setPointerCapture(e.pointerId), {
      signal,
    });
    canvas.addEventListener("pointermove", (event) => this.onMove(event), { signal });
  }

  show(scene: Scene): void {
    this.scene = scene;
    this.redraw();
  }

  resize({ width, height }: Size): void {
    this.canvas.width = Math.round(width * devicePixelRatio);
    this.canvas.height = Math.round(height * devicePixelRatio);
    this.redraw();
  }

  frame(box: Box): void {
    const [x, y] = middle(box);
    this.framed = box;
    this.center = { x, y };
    this.magnification = 1;
    this.redraw();
  }

  zoom(factor: number): void {
    this.magnification = clamp(this.magnification * factor, 1 / 8, MAX_ZOOM);
    this.redraw();
  }

  nudge(right: number, up: number): void {
    this.pan(40 * right, 40 * up);
  }

  snapshot(width: number): HTMLCanvasElement {
    const context = createCanvas(
      width,
      Math.round((width * this.canvas.height) / this.canvas.width),
    );
    this.draw(context);
    return context.canvas;
  }

  dispose(): void {
    cancelAnimationFrame(this.request);
    this.listeners.abort();
  }

  /** By CSS pixels. */
  private pan(right: number, up: number): void {
    const scale = this.mapping(this.canvas).scale / devicePixelRatio;
    this.center = { x: this.center.x + right / scale, y: this.center.y + up / scale };
    this.redraw();
  }

  private onMove(event: PointerEvent): void {
    if (event.buttons === 1) this.pan(-event.movementX, event.movementY);
  }

  /** Zooms about the pointer. */
  private onWheel(event: WheelEvent): void {
    event.preventDefault();
    const right = event.offsetX - this.canvas.clientWidth / 2;
    const up = this.canvas.clientHeight / 2 - event.offsetY;
    this.pan(right, up);
    this.zoom(Math.exp(-event.deltaY / 500));
    this.pan(-right, -up);
  }

  private mapping({ width, height }: Size): Mapping {
    const [across, up] = extent(this.framed);
    const scale = this.magnification * Math.min(width / across, height / up);
    const [left, top] = [width / 2 - scale * this.center.x, height / 2 + scale * this.center.y];
    return { width, height, scale, left, top };
  }

  private redraw(): void {
    cancelAnimationFrame(this.request);
    this.request = requestAnimationFrame(() => {
      const context = this.canvas.getContext("2d");
      if (context && this.canvas.width * this.canvas.height > 0) this.draw(context);
    });
  }

  private draw(context: CanvasRenderingContext2D): void {
    const mapping = this.mapping(context.canvas);
    const { width, height, scale, left, top } = mapping;
    const { body, flow } = this.scene;
    const { min, max } = this.world.domain;
    const [x, y] = [left + scale * min[0], top - scale * min[1]];
    const box = new Path2D();
    box.rect(x, y, scale * (max[0] - min[0]), -scale * (max[1] - min[1]));
    context.fillStyle = BACKDROP;
    context.fillRect(0, 0, width, height);
    context.fillStyle = "#141c2c";
    context.fill(box);
    if (flow) {
      const cell = scale * flow.layer.spacing;
      context.save();
      context.clip(box);
      context.setTransform(cell, 0, 0, -cell, x, y);
      context.drawImage(flow.image, 0, 0);
      if (this.scene.streamlines) drawStreamlines(context, flow);
      context.restore();
    }
    if (body) {
      const radius = Math.max(POINT_RADIUS * this.world.spacing * scale, 0.7);
      Object.assign(this.pointLayer.canvas, { width, height });
      this.pointLayer.putImageData(splat(body, radius, mapping), 0, 0);
      context.drawImage(this.pointLayer.canvas, 0, 0);
    }
  }
}
