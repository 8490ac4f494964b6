// A study's table, and its verdicts on convergence.
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { readSeries } from "../support/ipd.mjs";
import { assertProblem, band, occupy, serve } from "./support.mjs";

/** RFC 4180, as lists of fields. */
function parseCsv(text) {
  const rows = [[]];
  for (const [, quoted, plain, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^,\n]*))([,\n])/g)) {
    rows.at(-1).push(quoted?.replaceAll('""', '"') ?? plain);
    if (end === "\n") rows.push([]);
  }
  return rows.slice(0, -1);
}

async function tableOf(server, id) {
  const [header, ...rows] = parseCsv((await server.get(`/studies/${id}/table`)).text);
  for (const row of rows) assert.equal(row.length, header.length);
  return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));
}

test("the table gives each job's values, summary, and series reduced to the last bit", async (t) => {
  const server = await serve(t);
  const path = "bodies.0.failure.critical_stretch";
  const { id, jobs } = await server.submitStudy(band({ steps: 200 }), { [path]: [1.0001, 10] });
  await server.studyEnded(id);
  const rows = await tableOf(server, id);
  const leading = ["job", path, "state", "points", "wall_seconds", "first_break_time", "t"];
  assert.deepEqual(Object.keys(rows[0]).slice(0, 7), leading);
  assert.deepEqual([rows[0][path], rows[1].first_break_time], ["1.0001", ""]);

  for (const [i, row] of rows.entries()) {
    const [{ summary }, series] = [await server.job(jobs[i]), readSeries(server.folder(jobs[i]))];
    assert.deepEqual(
      [row.state, Number(row.points), Number(row.wall_seconds), Number(row.first_break_time)],
      ["finished", summary.points, summary.wall_seconds, summary.bodies[0].first_break_time ?? 0],
    );
    for (const [name, values] of Object.entries(series)) {
      const sizes = values.map(Math.abs);
      const peak = sizes.indexOf(Math.max(...sizes));
      assert.deepEqual(
        [row[name], row[`${name}.extreme`], row[`${name}.extreme_time`]].map(Number),
        [values.at(-1), values[peak], series.t[peak]],
      );
    }
  }
  assert.ok(Number(rows[0].first_break_time) > 0);

  const json = (await server.get(`/studies/${id}/table?format=json`)).json;
  assert.deepEqual([json.columns, json.varied], [Object.keys(rows[0]), [path]]);
  assert.equal(json.rows[1]["middle.ux"], Number(rows[1]["middle.ux"]));

  for (const job of jobs) rmSync(join(server.folder(job), "series.csv"));
  assert.deepEqual(await tableOf(server, id), rows, "an ended job's series is read only once");
});

test("users' values stay text in the table, and a waiting job has no results", async (t) => {
  const server = await serve(t);
  await occupy(server);
  const vary = {
    description: ["=1+1", '@a,"b"\nc', "-2", "été"],
    "domain.cells": [[16, 8]],
    "domain.boundaries.x_max.value": [-5],
  };
  const rows = await tableOf(server, (await server.submitStudy(band(), vary)).id);
  assert.deepEqual(
    rows.map((row) => row.description),
    ["'=1+1", '\'@a,"b"\nc', "'-2", "été"],
  );
  assert.deepEqual(Object.values(rows[0]).slice(2, 5), ["[16,8]", "-5", "queued"]);
  assert.deepEqual([Number(rows[0].points) > 0, rows[0].wall_seconds], [true, ""]);
});

test("jobs with different series share one header", async (t) => {
  const server = await serve(t);
  const { id } = await server.submitStudy(band(), { "probes.0.name": ["one", "two"] });
  await server.studyEnded(id);
  const [first, second] = await tableOf(server, id);
  assert.deepEqual(
    [first["two.ux"], second["one.ux"], first["one.ux"]],
    ["", "", second["two.ux"]],
  );
  assert.notEqual(first["one.ux"], "");
  assert.deepEqual((await server.get(`/studies/${id}/convergence`)).json.convergence, []);
});

// Between plates H apart, a pressure gradient G drives u = G y (H - y) / 2 mu. Its kinetic energy
// over a length L is rho L G^2 H^5 / 240 mu^2, and the grid's is in error by O(h^2).
test("channel flow converges at second order on uneven grids, to within the error given", async (t) => {
  const server = await serve(t);
  const boundaries = {
    x_min: { type: "pressure", value: 1 },
    x_max: { type: "pressure", value: 0 },
  };
  const spec = {
    domain: { size: [1, 1], cells: 8, boundaries },
    fluid: { density: 1, viscosity: 1 },
    time: { end: 2, step: 0.004 },
    output: { samples: 4, frames: 0 },
    resources: { threads: 1 },
  };
  const vary = { "domain.cells": [20, [8, 8], 12], "fluid.viscosity": [1, 2] };
  const blocker = await occupy(server);
  const { id } = await server.submitStudy(spec, vary);
  const verdicts = async (columns) =>
    await server.get(`/studies/${id}/convergence?columns=${columns}`);
  assert.equal((await verdicts("kinetic_energy")).json.convergence[0].verdict, "too_few");
  await server.post(`/jobs/${blocker.id}/cancel`);
  await server.studyEnded(id);

  const found = (await verdicts("kinetic_energy")).json.convergence;
  assert.equal(found.length, 2);
  for (const { values, verdict, order, extrapolated, error, grids, detail } of found) {
    const exact = 1 / 240 / values["fluid.viscosity"] ** 2;
    const miss = Math.abs(grids[2].value - exact);
    assert.deepEqual([verdict, ...grids.map((grid) => grid.cells)], ["converges", 8, 12, 20]);
    assert.ok(Math.abs(order - 2) < 0.1, detail);
    assert.ok(miss < error && error < 2 * miss, detail);
    assert.ok(Math.abs(extrapolated - exact) < miss / 10, detail);
  }

  const [end, , steps] = (await verdicts("t,dt,step.extreme")).json.convergence;
  assert.deepEqual([end.verdict, end.extrapolated, steps.order], ["settled", 2, null]);
  const usual = (await server.get(`/studies/${id}/convergence`)).json.convergence;
  const columns = [...new Set(usual.map((each) => each.column))];
  assert.deepEqual(columns, ["kinetic_energy", "strain_energy", "max_speed"]);
  assertProblem(await verdicts("energy"), 400, /no result "energy"/);
});

test("a table has all its columns before any job has ended", async (t) => {
  const server = await serve(t);
  const blocker = await occupy(server);
  const { id } = await server.submitStudy(band(), { "fluid.viscosity": [0.01, 0.02] });
  const header = async () => (await server.get(`/studies/${id}/table`)).lines[0];
  const early = await header();
  assertProblem(await server.get(`/studies/${id}/convergence?columns=nope`), 400, /no result/);
  await server.delete(`/jobs/${blocker.id}`);
  await server.studyEnded(id);
  assert.match(early, /,middle.ux,middle.ux.extreme,/);
  assert.equal(await header(), early);
});
