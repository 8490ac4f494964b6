// Frames, archives and uploaded files.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ipd, readJson, scratch } from "../support/ipd.mjs";
import { assertProblem, band, execute, occupy, serve } from "./support.mjs";

async function unpack(server, id) {
  const folder = scratch();
  writeFileSync(join(folder, "job.tar.gz"), (await server.get(`/jobs/${id}/archive`)).bytes);
  await execute("tar", "-xzf", join(folder, "job.tar.gz"), "-C", folder);
  return join(folder, `job-${id}`);
}

/** The band as a cloud of points. */
function bandCloud() {
  const spacing = 1 / 16;
  const rows = Array.from({ length: 4 * 16 }, (_, i) => [
    0.875 + ((i % 4) + 0.5) * spacing,
    (Math.floor(i / 4) + 0.5) * spacing,
    spacing ** 2,
  ]);
  return `x,y,volume\n${rows.join("\n")}\n`;
}

function withShape(shape) {
  const spec = band();
  spec.bodies[0].shape = { type: "file", ...shape };
  return spec;
}

test("frames are listed with their times, and served as the worker wrote them", async (t) => {
  const server = await serve(t);
  const spec = band({ frames: 2 });
  const { id } = await server.run(spec);
  const { frames } = (await server.get(`/jobs/${id}/frames`)).json;
  assert.deepEqual(
    frames.map(({ time }) => time / spec.time.end),
    [0, 0.5, 1],
  );
  const written = (name) => readFileSync(join(server.folder(id), "frames", name));
  assert.deepEqual((await server.get(`/jobs/${id}/frames/1`)).bytes, written("points_000001.vtp"));
  assert.deepEqual(
    (await server.get(frames[2].grid, { root: true })).bytes,
    written("grid_000002.vti"),
  );
  assertProblem(await server.get(`/jobs/${id}/frames/3`), 404, /frame 3/);
  assertProblem(await server.get(`/jobs/${id}/frames/0?part=all`), 400, /points, grid/);
});

test("a job with no bodies gives its grid, and a 3D grid can be sliced", async (t) => {
  const server = await serve(t);
  const { id } = await server.run(
    band({ domain: { size: [2, 1, 1], cells: 8 }, bodies: [], probes: [], steps: 2 }),
  );
  const frame = (query) => server.get(`/jobs/${id}/frames/0${query}`);
  assert.equal((await server.get(`/jobs/${id}/frames`)).json.frames[0].points, null);
  assert.match((await frame("")).text, /WholeExtent="0 8 0 4 0 4"/);
  assert.match((await frame("?part=grid&slice=y&at=0.3")).text, /WholeExtent="0 8 0 1 0 4"/);
  assertProblem(await frame("?part=points"), 404, /no points/);
  assertProblem(await frame("?slice=z&at=2"), 400, /from 0 to 1/);
});

test("an upload is named by its hash, and its job's archive runs again anywhere", async (t) => {
  const server = await serve(t);
  const cloud = bandCloud();
  const id = createHash("sha256").update(cloud).digest("hex");
  for (const headers of [{}, { "transfer-encoding": "chunked" }]) {
    const reply = await server.post("/files", cloud, { headers });
    assert.deepEqual([reply.status, reply.json], [201, { id, bytes: cloud.length }]);
  }
  assert.deepEqual(readdirSync(join(server.data, "files")), [id]);
  assert.equal((await server.get(`/files/${id}`)).text, cloud);
  assertProblem(await server.post("/files", ""), 400, /empty/);

  const job = await server.run(withShape({ file: id }));
  assert.equal((await server.get(`/jobs/${job.id}/spec`)).json.bodies[0].shape.file, id);
  const folder = await unpack(server, job.id);
  const again = scratch();
  const { status, stderr } = await ipd(["run", join(folder, "spec.json"), "--out", again]);
  assert.equal(status, 0, stderr);
  for (const name of ["series.csv", "frames.pvd", "frames/points_000002.vtp"]) {
    assert.deepEqual(readFileSync(join(again, name)), readFileSync(join(folder, name)), name);
  }
  assert.deepEqual(readJson(folder, "summary.json"), job.summary);
});

test("an upload is deleted with its last holder, once no job needs it", async (t) => {
  const server = await serve(t);
  const ada = server.as(await server.addToken("ada"));
  const bo = server.as(await server.addToken("bo"));
  const { id } = (await ada.post("/files", bandCloud())).json;
  await bo.post("/files", bandCloud());
  await occupy(ada);
  const job = await bo.submit(withShape({ file: id }));
  assert.equal((await ada.delete(`/files/${id}`)).status, 204);
  assertProblem(await bo.delete(`/files/${id}`), 409, /Job 2 may yet need/);
  await bo.post(`/jobs/${job.id}/cancel`);
  assert.equal((await bo.delete(`/files/${id}`)).status, 204);
  assertProblem(await bo.get(`/files/${id}`), 404, /no file/);
});

test("the server opens no path that a spec or a URL names", async (t) => {
  const server = await serve(t);
  const path = join(server.data, "band.csv");
  writeFileSync(path, bandCloud());
  for (const shape of [
    { path },
    { path: "../band.csv" },
    { file: "../band.csv" },
    { file: "0".repeat(64) },
  ]) {
    assertProblem(await server.post("/jobs", withShape(shape)), 422, /\/bodies\/0\/shape/);
  }
  assert.equal((await server.get("/files/..%2Fband.csv")).status, 404);
});

test("a job's archive can be taken while it is queued or running", async (t) => {
  const server = await serve(t, { args: ["--checkpoint-every", 0.05] });
  const running = await occupy(server);
  const queued = await server.submit(band());
  const spec = (await server.get(`/jobs/${queued.id}/spec`)).json;
  assert.deepEqual(readJson(await unpack(server, queued.id), "spec.json"), spec);
  const names = readdirSync(await unpack(server, running.id));
  assert.ok(names.includes("series.csv") && !names.includes("checkpoints"), String(names));
});

test("the archive of a job that never started holds its mesh", async (t) => {
  const server = await serve(t);
  const spec = withShape({ file: (await server.post("/files", bandCloud())).json.id });
  const { id } = await server.run(spec);
  await occupy(server);
  const folder = await unpack(server, (await server.submit(spec)).id);
  const again = scratch();
  const { status, stderr } = await ipd(["run", join(folder, "spec.json"), "--out", again]);
  assert.equal(status, 0, stderr);
  assert.equal(
    readFileSync(join(again, "series.csv"), "utf8"),
    (await server.get(`/jobs/${id}/series`)).text,
  );
});
