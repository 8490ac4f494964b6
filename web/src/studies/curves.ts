// A study's table as curves: one result against one varied value, for each setting of the others.
import { type Curve, nthPen } from "../charts/pens";
import { asNumber, asText, type JsonObject } from "../spec/json";
import type { StudyTable, Vary } from "./types";

export const CELLS = "domain.cells";

/** The fewest last keys of a path that tell it from the others. */
export function shortPath(path: string, paths: string[]): string {
  const keys = path.split(".");
  const endings = keys.map((_, index) => keys.slice(-1 - index).join("."));
  const telling = (ending: string) =>
    !/^\d/.test(ending) && !paths.some((other) => other !== path && other.endsWith(`.${ending}`));
  return endings.find(telling) ?? path;
}

/** Names a job's setting of every varied path but one. */
export function settingLabel(values: JsonObject, vary: Vary, except: string): string {
  const paths = Object.keys(vary);
  const others = paths.filter((path) => path !== except);
  return others.map((path) => `${shortPath(path, paths)} ${asText(values[path])}`).join(", ");
}

/** Where each value lies along x. Values that are not all numbers are set out in their order. */
export function axisOf(
  vary: Vary,
  path: string,
): { places: Map<string, number>; categories?: string[] } {
  const values = vary[path] ?? [];
  const numeric = values.every((value) => asNumber(value) !== undefined);
  const places = new Map(values.map((v, index) => [asText(v), numeric ? Number(v) : index]));
  return { places, categories: numeric ? undefined : values.map(asText) };
}

/** Only finished jobs count, since the others have not reached the same time. */
export function studyCurves({ rows }: StudyTable, vary: Vary, x: string, y: string): Curve[] {
  const { places } = axisOf(vary, x);
  const groups = new Map<string, [number, number][]>();
  for (const row of rows) {
    const label = settingLabel(row, vary, x) || y;
    const points = groups.get(label) ?? [];
    const [place, value] = [places.get(asText(row[x])), asNumber(row[y])];
    if (row.state === "finished" && place !== undefined && value !== undefined)
      points.push([place, value]);
    groups.set(label, points);
  }
  return [...groups].map(([label, points], index) => {
    points.sort(([a], [b]) => a - b);
    return {
      label,
      pen: nthPen(index),
      x: points.map(([at]) => at),
      y: points.map(([, value]) => value),
    };
  });
}

/** What is most likely wanted: the largest displacement, or else the largest velocity at a probe. */
export function likelyResult({ results, rows }: StudyTable): string | undefined {
  const row = rows.find(({ state }) => state === "finished");
  const size = (column: string) => Math.abs(asNumber(row?.[column]) ?? 0);
  const kinds = [
    /\.u[xyz]$/,
    /\.v[xyz]$/,
    /\.volume_change$/,
    /^kinetic_energy$/,
    /^wall_seconds$/,
  ];
  return kinds.flatMap((kind) =>
    results.filter((c) => kind.test(c)).sort((a, b) => size(b) - size(a)),
  )[0];
}
