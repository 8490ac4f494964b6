// Points and boxes in space. In 2D, z is 0.
import { asList, asNumber, asObject, type Json, type Spec, valueAt } from "./json";

export type Vector = readonly [number, number, number];
export type Axis = 0 | 1 | 2;

export interface Box {
  min: Vector;
  max: Vector;
}

export const AXES = [0, 1, 2] as const;
export const AXIS_NAMES = ["x", "y", "z"] as const;
export const ZERO: Vector = [0, 0, 0];

export const byAxis = (part: (axis: Axis) => number): Vector => [part(0), part(1), part(2)];
export const along = (axis: Axis): Vector => byAxis((other) => Number(other === axis));
export const scaled = (a: Vector, factor: number): Vector => byAxis((i) => a[i] * factor);
/** a + factor * b */
export const add = (a: Vector, b: Vector, factor = 1): Vector =>
  byAxis((i) => a[i] + factor * b[i]);
export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vector): number => Math.hypot(...a);
export const unit = (a: Vector): Vector => scaled(a, 1 / (norm(a) || 1));

export function cross([ax, ay, az]: Vector, [bx, by, bz]: Vector): Vector {
  return [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx];
}

/** The two axes that lie in a plane across `normal`. */
export function planeAxes(normal: Axis): [Axis, Axis] {
  return [normal === 0 ? 1 : 0, normal === 2 ? 1 : 2];
}

export const extent = (box: Box): Vector => add(box.max, box.min, -1);
export const middle = (box: Box): Vector => scaled(add(box.min, box.max), 0.5);

/** Bodies this small are shown close up at first. */
export function isSmallIn(bodies: Box, domain: Box): boolean {
  return norm(extent(bodies)) < norm(extent(domain)) / 4;
}

/** The box with room around it. */
export function closeUp(box: Box): Box {
  const margin = 0.1 * norm(extent(box));
  return { min: add(box.min, [1, 1, 1], -margin), max: add(box.max, [1, 1, 1], margin) };
}

export function boundsOf(points: Vector[]): Box | undefined {
  const extreme = (pick: (a: number, b: number) => number) =>
    points.reduce((a, b) => byAxis((i) => pick(a[i], b[i])));
  return points.length > 0 ? { min: extreme(Math.min), max: extreme(Math.max) } : undefined;
}

/** The entry of a flat array of coordinates. */
export function pointAt(flat: ArrayLike<number>, index: number, dimension = 3): Vector {
  return byAxis((axis) => (axis < dimension ? (flat[index * dimension + axis] ?? 0) : 0));
}

export function asVector(value: Json | undefined): Vector | undefined {
  const parts = asList(value).map(asNumber);
  if (parts.length < 2 || parts.includes(undefined)) return undefined;
  return byAxis((axis) => parts[axis] ?? 0);
}

export function asBox(value: Json | undefined): Box | undefined {
  const [min, max] = [asVector(asObject(value).min), asVector(asObject(value).max)];
  return min && max && { min, max };
}

export function dimensionOf(spec: Spec): 2 | 3 {
  return asList(valueAt(spec, ["domain", "size"])).length === 3 ? 3 : 2;
}

/** The box of fluid, unless its size is not yet a size. */
export function domainOf(spec: Spec): Box | undefined {
  const size = asVector(valueAt(spec, ["domain", "size"]));
  const min = asVector(valueAt(spec, ["domain", "origin"])) ?? ZERO;
  const real = size?.slice(0, dimensionOf(spec)).every((length) => length > 0);
  return size && real ? { min, max: add(min, size) } : undefined;
}
