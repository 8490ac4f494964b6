// A run that goes wrong ends in a result or in a plain reason, and keeps its rows.
import assert from "node:assert/strict";
import test from "node:test";
import { example, readSeries, run, scratch, startRun } from "../support/ipd.mjs";

function assertSound(series) {
  for (const [column, values] of Object.entries(series)) {
    assert.ok(values.every(Number.isFinite), `${column} is not finite`);
  }
  const { t } = series;
  assert.ok(
    t.every((time, row) => row === 0 || time > t[row - 1]),
    "time runs backwards",
  );
}

async function ending(name, status, set) {
  const result = await run(example(name), { status, set: { "output.frames": 0, ...set } });
  assertSound(result.series);
  return { ...result, warnings: JSON.stringify(result.summary.warnings) };
}

const WHEN_AND_WHERE = /at t = [\d.e-]+, near \([\d.e, -]+\) in (the fluid|body \w+)/;
const COARSE = { "domain.cells": 40 };

test("a fixed step that is too large is named, with one that works", async () => {
  const set = { "time.end": 1, "time.step": 0.005 };
  const { summary, series } = await ending("band-dynamic", 1, set);
  assert.equal(summary.status, "failed");
  assert.match(summary.reason, WHEN_AND_WHERE);
  assert.equal(series.t.length, summary.steps + 1, "every sound step has its row");
  const [, advice] = summary.reason.match(/Remove time\.step .* under ([\d.e-]+)\.$/);
  await ending("band-dynamic", 0, { ...set, "time.step": Number(advice) });
});

test("an intact band bears a fixed step of four times the rule's", async () => {
  const { series } = await ending("band-dynamic", 0, { "time.end": 1.5, "time.step": 0.00096 });
  assert.ok(Math.max(...series.tether_slip) < 0.5);
});

test("a fixed step that the flow outruns is named", async () => {
  const { summary } = await ending("driven-cavity", 1, { "time.step": 0.1 });
  assert.match(summary.reason, /fixed step of 0\.1 is too large/);
});

test("a load far too great is called so", async () => {
  const set = { "bodies.0.loads.0.traction": [0, -1e12] };
  const { summary, warnings } = await ending("compression", 1, set);
  assert.match(summary.reason, WHEN_AND_WHERE);
  assert.match(summary.reason, /load/);
  assert.match(warnings, /went back/);
});

// The crushed block moves chaotically, so rounding decides whether it lasts to the end.
test("a load that wrecks a body is blamed, whether or not the run can finish", async () => {
  const folder = scratch();
  const set = { "bodies.0.loads.0.traction": [0, -1e5], "output.frames": 0 };
  const { status, stderr } = await startRun(example("compression"), folder, { set }).done;
  assert.ok(status === 0 || status === 1, stderr);
  assert.match(stderr, /Lower the load|load is too great|units of the loads/);
  assertSound(readSeries(folder));
});

test("a pressure that drives the flow without bound ends the run", async () => {
  const set = { ...COARSE, "domain.boundaries.x_min.value": 1e6 };
  const { summary, series } = await ending("band-rupture", 1, set);
  assert.match(summary.reason, /units of the loads, pressures and speeds/);
  assert.ok(series.t.length > 10);
});

test("a piece blown out of an open side is retired, and keeps its last values", async () => {
  const { series, warnings } = await ending("band-rupture", 0, { "time.end": 0.9 });
  assert.match(warnings, /left the box through an open side/);
  assert.equal(series["middle.ux"].at(-1), series["middle.ux"].at(-50));
  assert.equal(series["middle.damage"].at(-1), 0);
  assert.equal(series["band.fragments"].at(-1), 3);
});

test("a body ground to dust gives a result, and says so", async () => {
  const set = { "bodies.0.failure": { critical_stretch: 1.0001 }, "time.end": 4 };
  const { series, warnings } = await ending("soft-disc", 0, { ...COARSE, ...set });
  assert.match(warnings, /ground to dust/);
  assert.equal(series["disc.damage_max"].at(-1), 1);
});
