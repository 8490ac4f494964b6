// What the body and the flow can be coloured by, and how each is worked out from a frame.
import { type Axis, type Box, byAxis, planeAxes, pointAt } from "../spec/vector";
import type { Range } from "../ui/math";
import { COLORMAPS, type Colormap } from "./colormap";
import type { VtkFile } from "./vtk";

/** One layer of cells: the whole grid in 2D, and a slice of it in 3D. */
export interface Layer {
  normal: Axis;
  box: Box;
  columns: number;
  rows: number;
  spacing: number;
}

export interface Field {
  /** Its name in a URL. */
  key: string;
  label: string;
  map: Colormap;
  /** The value that is neutral, for a field that strays both ways from it. */
  middle?: number;
  fixedRange?: Range;
  /** The array of the frame that it is, or is derived from. */
  source: string;
  derive?(source: Float32Array, layer?: Layer): Float32Array | undefined;
}

export function layerOf(file: VtkFile, normal: Axis): Layer {
  const [extent, origin] = [file.numbers("WholeExtent"), pointAt(file.numbers("Origin"), 0)];
  const spacing = file.numbers("Spacing")[0] ?? 1;
  const cells = byAxis((axis) => extent[2 * axis + 1] ?? 0);
  const [u, v] = planeAxes(normal);
  const box = { min: origin, max: byAxis((axis) => origin[axis] + spacing * cells[axis]) };
  return { normal, box, spacing, columns: cells[u], rows: cells[v] };
}

/** One value for each tuple of `array`; `value` reads the tuple's components. */
function perTuple(array: Float32Array, size: number, value: (at: (i: number) => number) => number) {
  const values = new Float32Array(array.length / size);
  let start = 0;
  const at = (component: number) => array[start + component] ?? 0;
  for (let i = 0; i < values.length; i++, start += size) values[i] = value(at);
  return values;
}

const magnitude = (vectors: Float32Array) =>
  perTuple(vectors, 3, (at) => Math.sqrt(at(0) ** 2 + at(1) ** 2 + at(2) ** 2));

/** The components are xx, yy, zz, xy, yz, xz. */
export function vonMises(stress: Float32Array): Float32Array {
  return perTuple(stress, 6, (at) => {
    const normal = (at(0) - at(1)) ** 2 + (at(1) - at(2)) ** 2 + (at(2) - at(0)) ** 2;
    return Math.sqrt(normal / 2 + 3 * (at(3) ** 2 + at(4) ** 2 + at(5) ** 2));
  });
}

/** The curl's component across the layer, by central differences, and one-sided at the edges. */
export function vorticity(velocity: Float32Array, layer: Layer): Float32Array {
  const { columns, rows, spacing, normal } = layer;
  const [u, v] = planeAxes(normal);
  const handedness = normal === 1 ? -1 : 1;
  const slope = (cell: number, component: Axis, stride: number, place: number, count: number) => {
    const [back, ahead] = [Number(place > 0), Number(place < count - 1)];
    const at = (steps: number) => velocity[3 * (cell + steps * stride) + component] ?? 0;
    return (at(ahead) - at(-back)) / ((ahead + back || 1) * spacing);
  };
  return new Float32Array(columns * rows).map((_, cell) => {
    const [column, row] = [cell % columns, Math.floor(cell / columns)];
    return handedness * (slope(cell, v, 1, column, columns) - slope(cell, u, columns, row, rows));
  });
}

export const BODY_FIELDS: Field[] = [
  // The face of a clean tear has lost about half its bonds.
  { key: "damage", label: "Damage", source: "damage", map: COLORMAPS.body, fixedRange: [0, 0.6] },
  { key: "J", label: "J", source: "J", map: COLORMAPS.signedBody, middle: 1 },
  {
    key: "displacement",
    label: "Displacement",
    source: "displacement",
    derive: magnitude,
    map: COLORMAPS.body,
  },
  {
    key: "stress",
    label: "Stress (von Mises)",
    source: "stress",
    derive: vonMises,
    map: COLORMAPS.body,
  },
];

export const FLOW_FIELDS: Field[] = [
  { key: "speed", label: "Speed", source: "velocity", derive: magnitude, map: COLORMAPS.flow },
  {
    key: "vorticity",
    label: "Vorticity",
    source: "velocity",
    derive: (velocity, layer) => layer && vorticity(velocity, layer),
    map: COLORMAPS.signedFlow,
    middle: 0,
  },
  { key: "pressure", label: "Pressure", source: "pressure", map: COLORMAPS.signedFlow, middle: 0 },
];

const SAMPLES = 4000;
const OUTLIER_SHARE = 0.005;

/** How far the values stray from the neutral one, rounded up, and leaving out the wildest few. */
export function reachOf(values: Float32Array, field: Field): number {
  const count = Math.min(values.length, SAMPLES);
  const sample = new Float32Array(count).map((_, i) => {
    const value = values[Math.floor((i * values.length) / count)] ?? 0;
    return Number.isFinite(value) ? Math.abs(value - (field.middle ?? 0)) : 0;
  });
  const reach = sample.sort()[Math.floor((1 - OUTLIER_SHARE) * count)] || (sample.at(-1) ?? 0);
  const step = 10 ** Math.floor(Math.log10(reach)) / 2;
  return reach > 0 ? Math.ceil(reach / step) * step : 0;
}

export function rangeOf({ middle, fixedRange }: Field, reach: number): Range {
  const width = reach || 1;
  return fixedRange ?? (middle === undefined ? [0, width] : [middle - width, middle + width]);
}
