// The answer belongs to the problem, and not to the axes or the units that it is written in.
import assert from "node:assert/strict";
import test from "node:test";
import { example, run } from "../support/ipd.mjs";
import { assertNear, greatestSize } from "./support.mjs";

const AXES = ["x", "y", "z"];

/** Copies a spec, with `change(key, value)` in the place of each value for which it gives one. */
function rewrite(value, change, key = "") {
  const changed = change(key, value);
  if (changed !== undefined) return changed;
  if (Array.isArray(value)) return value.map((item) => rewrite(item, change, key));
  if (typeof value !== "object") return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [name, rewrite(item, change, name)]),
  );
}

/** Moves each axis on by one: a rotation in 3D, and a reflection in 2D. */
function turned(spec) {
  const dim = spec.domain.size.length;
  const next = (name) => AXES[(AXES.indexOf(name[0]) + 1) % dim] + name.slice(1);
  const result = rewrite(spec, (key, value) => {
    if (key === "axes") return value.map(next);
    if (key === "boundaries") {
      return Object.fromEntries(Object.entries(value).map(([side, kind]) => [next(side), kind]));
    }
    const isVector = Array.isArray(value) && typeof value[0] === "number";
    return isVector ? [value.at(-1), ...value.slice(0, -1)] : undefined;
  });
  result.domain.cells = (spec.domain.cells * result.domain.size[0]) / spec.domain.size[0];
  return result;
}

/** What one CGS unit of each field is in SI. */
const SI = {
  ...Object.fromEntries(
    ["size", "min", "max", "at", "center", "vertices"].map((key) => [key, 0.01]),
  ),
  ...Object.fromEntries(
    ["shear_modulus", "c1", "c2", "value", "traction", "viscosity"].map((key) => [key, 0.1]),
  ),
  density: 1000,
  damping: 1000,
};

const inSi = (spec) =>
  rewrite(spec, (key, value) => (typeof value === "number" ? value * (SI[key] ?? 1) : undefined));

function assertSameColumn(actual, expected, scale, what) {
  assert.equal(actual.length, expected.length);
  const tolerance = 1e-7 * greatestSize(expected);
  assert.ok(tolerance > 0, `${what} never moves`);
  for (const [row, value] of expected.entries()) {
    assertNear(actual[row] / scale, value, tolerance, `${what} in row ${row}`);
  }
}

const CASES = [
  { name: "compression", end: 60, probe: "top.u", axis: 1 },
  { name: "cooks-membrane", end: 3, probe: "corner.u", axis: 1 },
  { name: "torsion", end: 0.3, probe: "end.u", axis: 0 },
  { name: "band-notch", end: 0.19, probe: "A.u", axis: 0 },
];

for (const { name, end, probe, axis } of CASES) {
  test(`${name} gives the same answer on other axes, and in SI`, async () => {
    const spec = example(name);
    const set = { "time.end": end, "output.frames": 0, "output.samples": 20 };
    const [first, other, si] = [
      await run(spec, { set }),
      await run(turned(spec), { set }),
      await run(inSi(spec), { set }),
    ];
    const column = probe + AXES[axis];
    const turnedColumn = probe + AXES[(axis + 1) % spec.domain.size.length];
    assertSameColumn(other.series[turnedColumn], first.series[column], 1, turnedColumn);
    assertSameColumn(si.series[column], first.series[column], 0.01, `${column} in SI`);
    const broken = `${spec.bodies[0].name}.broken_bonds`;
    for (const { series } of [other, si]) {
      assert.deepEqual(series.step, first.series.step);
      assert.deepEqual(series[broken], first.series[broken]);
    }
  });
}
