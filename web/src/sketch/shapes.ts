// A spec's shapes and regions as polygons: outlines in 2D, and the faces of a surface in 3D.
import {
  asList,
  asNumber,
  asObject,
  asWord,
  type Json,
  type JsonObject,
  objects,
} from "../spec/json";
import {
  AXES,
  type Axis,
  add,
  along,
  asBox,
  asVector,
  type Box,
  byAxis,
  cross,
  planeAxes,
  unit,
  type Vector,
  ZERO,
} from "../spec/vector";
import { times } from "../ui/math";

export type Polygon = Vector[];

export const asPolygon = (value: Json | undefined): Polygon =>
  asList(value).flatMap((vertex) => {
    const point = asVector(vertex);
    return point ? [point] : [];
  });

/** The face of a box at the low or the high end of an axis. */
export function faceOf(box: Box, normal: Axis, high: boolean): Polygon {
  const [u] = planeAxes(normal);
  return times(4, (corner) => {
    const far = (axis: Axis) => (axis === u ? corner === 1 || corner === 2 : corner >= 2);
    return byAxis((axis) => ((axis === normal ? high : far(axis)) ? box.max : box.min)[axis]);
  });
}

export function boxPolygons(box: Box, dimension: number): Polygon[] {
  if (dimension === 2) return [faceOf(box, 2, false)];
  return AXES.flatMap((axis) => [faceOf(box, axis, false), faceOf(box, axis, true)]);
}

/** Points around `axis`, in the right-handed sense. */
export function circle(center: Vector, axis: Vector, radius: number, count: number): Polygon {
  const normal = unit(axis);
  const u = unit(cross(along(Math.abs(normal[1]) < 0.9 ? 1 : 0), normal));
  const v = cross(normal, u);
  return times(count, (step) => {
    const angle = (2 * Math.PI * step) / count;
    return add(add(center, u, radius * Math.cos(angle)), v, radius * Math.sin(angle));
  });
}

/** The quadrilaterals that join each ring to the next. */
function skin(rings: Polygon[]): Polygon[] {
  return rings.slice(1).flatMap((ring, level) =>
    ring.map((_, index) => {
      const at = (on: Polygon | undefined, step: number) =>
        on?.[(index + step) % ring.length] ?? ZERO;
      return [at(rings[level], 0), at(rings[level], 1), at(ring, 1), at(ring, 0)];
    }),
  );
}

type Outliner = (shape: JsonObject, dimension: number) => Polygon[] | undefined;

/** A file's shape is not among them: it is drawn by the points that the server finds in it. */
const OUTLINERS: Record<string, Outliner> = {
  box(shape, dimension) {
    const box = asBox(shape);
    return box && boxPolygons(box, dimension);
  },
  polygon: (shape) => [shape.vertices, ...asList(shape.holes)].map(asPolygon),
  ball(shape, dimension) {
    const [center, radius] = [asVector(shape.center), asNumber(shape.radius)];
    if (!center || !radius) return undefined;
    if (dimension === 2) return [circle(center, along(2), radius, 72)];
    const ring = (angle: number) =>
      circle(
        add(center, along(1), radius * Math.cos(angle)),
        along(1),
        radius * Math.sin(angle),
        20,
      );
    return skin(times(11, (level) => ring((Math.PI * level) / 10)));
  },
  cylinder(shape) {
    const [from, to, radius] = [asVector(shape.from), asVector(shape.to), asNumber(shape.radius)];
    if (!from || !to || !radius) return undefined;
    const ends = [from, to].map((end) => circle(end, add(to, from, -1), radius, 40));
    return [...ends, ...skin(ends)];
  },
};

/** Simple shapes as leaves, under the unions and differences that combine them. */
export interface Solid {
  polygons: Polygon[];
  added: Solid[];
  removed: Solid[];
}

export function solidOf(value: Json | undefined, dimension: number): Solid {
  const shape = asObject(value);
  const type = asWord(shape.type);
  const parts = objects(shape.shapes).map((part) => solidOf(part, dimension));
  const kept = type === "difference" ? 1 : parts.length;
  const polygons = Object.hasOwn(OUTLINERS, type) ? OUTLINERS[type]?.(shape, dimension) : [];
  return { polygons: polygons ?? [], added: parts.slice(0, kept), removed: parts.slice(kept) };
}

/** A mesh's group has no shape of its own, and comes out empty. */
export function regionOf(value: Json | undefined, dimension: number): Solid {
  const region = asObject(value);
  return solidOf(region.shape ?? { ...region, type: "box" }, dimension);
}

/** The polygons of the parts that add matter, or of those that take it away. */
export function polygonsOf(solid: Solid, adding = true): Polygon[] {
  return [
    ...(adding ? solid.polygons : []),
    ...solid.added.flatMap((part) => polygonsOf(part, adding)),
    ...solid.removed.flatMap((part) => polygonsOf(part, !adding)),
  ];
}
