// What a run leaves in its folder, held to docs/results.md.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, readJson, run } from "../support/ipd.mjs";
import { assertSameResults, suddenBlow, tearingBand, twoBodiesIn3d } from "./jobs.mjs";

const band = await run(tearingBand());
const solid = await run(twoBodiesIn3d());

function readWithVtk(folder) {
  const args = [join(ROOT, "tests/cli/read_frames.py"), folder];
  const { stdout, stderr } = spawnSync("/usr/bin/python3", args, {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  assert.equal(stderr, "");
  return JSON.parse(stdout);
}

/** To single precision, on the scale of the largest expected value. */
function assertClose(actual, expected) {
  const tolerance = 1e-6 * Math.max(...expected.map(Math.abs));
  assert.ok(tolerance > 0);
  const close = expected.every((value, i) => Math.abs(actual[i] - value) <= tolerance);
  assert.ok(close, `${actual} is not ${expected}`);
}

const lastOf = (series, ...names) => names.map((name) => series[name].at(-1));

/** The indices of the first times that reach the ends of equal intervals, but for rounding. */
function firstReaching(times, intervals) {
  const ends = Array.from({ length: intervals + 1 }, (_, k) => (times.at(-1) * k) / intervals);
  return [...new Set(ends.map((end) => times.findIndex((t) => t >= end * (1 - 1e-11))))];
}

test("a finished folder holds its results and nothing else", () => {
  assert.deepEqual(readdirSync(band.folder).sort(), [
    "folder.json",
    "frames",
    "frames.pvd",
    "progress.json",
    "series.csv",
    "spec.json",
    "summary.json",
    "worker.lock",
  ]);
  assert.equal(readJson(band.folder, "folder.json").format, 1);
  const { progress, eta_seconds, rows, frames } = readJson(band.folder, "progress.json");
  assert.deepEqual([progress, eta_seconds, rows, frames], [1, 0, band.series.t.length, 9]);
});

test("the summary agrees with the series, and the manual names all its keys", () => {
  const { summary, series } = band;
  assert.deepEqual([summary.status, summary.cause], ["finished", "ok"]);
  assert.deepEqual([summary.time, summary.steps], lastOf(series, "t", "step"));
  assert.deepEqual([summary.cells, summary.points], [40 * 20, 5 * 41]);
  const phases = Object.values(summary.phases).reduce((sum, seconds) => sum + seconds);
  assert.ok(
    0 < phases && phases <= summary.step_seconds && summary.step_seconds < summary.wall_seconds,
  );

  const [body] = summary.bodies;
  const torn = series["band.broken_bonds"].findIndex((count) => count > 0);
  assert.ok(series.t[torn - 1] <= body.first_break_time && body.first_break_time <= series.t[torn]);
  assert.equal(body.fragments, series["band.fragments"].at(-1));
  assert.equal(solid.summary.bodies[1].first_break_time, null);

  const manual = readFileSync(join(ROOT, "docs/results.md"), "utf8");
  for (const key of Object.keys({ ...summary, ...body }))
    assert.ok(manual.includes(`\`${key}`), key);
});

test("rows and frames come at the first step at or after their time", async () => {
  const every = await run(tearingBand(), { set: { output: { samples: 1e6, frames: 0 } } });
  assert.deepEqual(every.series.step, [...Array(band.summary.steps + 1).keys()]);
  assert.ok(!readdirSync(every.folder).includes("frames"));

  assert.deepEqual(band.series.step, firstReaching(every.series.t, 200));
  assert.deepEqual([band.series.t[0], band.series.t.at(-1)], [0, 0.25]);
  const { frames } = readJson(band.folder, "frames/index.json");
  assert.deepEqual(
    frames.map(({ index, step, t }) => [index, step, t]),
    firstReaching(every.series.t, 8).map((step, index) => [index, step, every.series.t[step]]),
  );
  for (const [name, values] of Object.entries(band.series))
    assert.deepEqual(
      values,
      band.series.step.map((step) => every.series[name][step]),
      name,
    );
});

test("steps that were taken back leave no row and no frame", async () => {
  const { series, summary, stderr, folder } = await run(suddenBlow());
  assert.match(stderr, /Going back/);
  assert.deepEqual(series.step, [...Array(summary.steps + 1).keys()]);
  const { frames } = readJson(folder, "frames/index.json");
  assert.deepEqual(
    frames.map(({ t }) => t),
    firstReaching(series.t, 10).map((step) => series.t[step]),
  );
  assert.equal(readdirSync(join(folder, "frames")).length, 2 * 11 + 1);
});

test("the thread count changes no byte of the series or the frames", async () => {
  // These grids are fine enough for a step to be shared among three threads.
  for (const [spec, cells] of [
    [tearingBand(), 200],
    [twoBodiesIn3d(), 36],
  ]) {
    const set = { "domain.cells": cells };
    const [one, three] = [await run(spec, { set }), await run(spec, { set, threads: 3 })];
    assertSameResults(three.folder, one.folder);
  }
});

test("VTK reads 3D frames, and finds in them what the probes found", () => {
  const { series, summary } = solid;
  const [grid, points] = readWithVtk(solid.folder).slice(-2);
  assert.deepEqual([grid.timestep, grid.TimeValue, points.TimeValue], ["0.1", [[0.1]], [[0.1]]]);
  assert.deepEqual(grid.bounds, [-1, 0.5, 2, 3, 0, 0.75]);
  const probed = 5 + 24 * (14 + 16 * 3);
  assertClose(grid.velocity[probed], lastOf(series, "flow.vx", "flow.vy", "flow.vz"));
  assertClose(grid.pressure[probed], lastOf(series, "flow.p"));

  assert.deepEqual(points.vertices.flat(), [...Array(summary.points).keys()]);
  assert.equal(
    points.body.findIndex(([body]) => body === 1),
    9 ** 3,
  );
  const widths = { displacement: 3, velocity: 3, J: 1, damage: 1, stress: 6 };
  for (const [name, width] of Object.entries(widths))
    assert.equal(points[name].flat().length, width * summary.points, name);
  const startsAt = (place) => (position, l) =>
    place.every((x, axis) => Math.abs(position[axis] - points.displacement[l][axis] - x) < 1e-5);
  const corner = points.position.findIndex(startsAt([-0.75, 2.875, 0.25]));
  assertClose(points.displacement[corner], lastOf(series, "corner.ux", "corner.uy", "corner.uz"));
});

test("VTK reads 2D frames, which show the damage that the series reports", () => {
  const files = readWithVtk(band.folder);
  assert.equal(files.length, 2 * 9);
  const [grid, points] = files.slice(-2);
  assert.deepEqual([grid.bounds, grid.pressure.length], [[0, 2, 0, 1, 0, 0], 800]);
  assertClose([Math.max(...points.damage.flat())], lastOf(band.series, "band.damage_max"));
});

test("a job without bodies has frames of the grid alone", async () => {
  const { folder } = await run({ ...twoBodiesIn3d(), bodies: [], probes: [] });
  assert.deepEqual(
    readWithVtk(folder).map(({ name }) => name),
    ["grid", "grid", "grid"],
  );
});

test("a run that blows up fails with its reason, and keeps its sound rows", async () => {
  const set = { "time.step": 0.01, "time.end": 10, "bodies.0.failure": null };
  const { summary, series, stderr, folder } = await run(tearingBand(), { set, status: 1 });
  assert.deepEqual([summary.status, summary.cause], ["failed", "unstable"]);
  assert.ok(stderr.includes(summary.reason));
  assert.ok(series.t[0] === 0 && series.t.at(-1) <= summary.time);
  assert.ok(Object.values(series).flat().every(Number.isFinite));
  assert.ok(!readdirSync(folder).includes("checkpoints"));
});
