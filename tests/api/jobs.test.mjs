// Submitting, listing and changing jobs.
import assert from "node:assert/strict";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ipd, scratch, until } from "../support/ipd.mjs";
import { assertShape } from "./contract.mjs";
import { assertProblem, band, endless, execute, isUnderWay, occupy, serve } from "./support.mjs";

test("a spec posted by plain curl is queued, runs and finishes", async (t) => {
  const server = await serve(t);
  const file = join(scratch(), "spec.json");
  const texts = { name: 'Ленточка <b> & "q" %s', description: "a+b=c", tags: ["x", "弹性"] };
  writeFileSync(file, JSON.stringify(band(texts), null, 2));
  const printed = await execute("curl", "-si", "-d", `@${file}`, `${server.url}/api/v1/jobs`);
  assert.match(printed, /^HTTP\/1.1 201/m);
  assert.match(printed, /^Location: \/api\/v1\/jobs\/1\r$/m);

  const job = await server.waitFor(1, "finished");
  assert.deepEqual({ name: job.name, description: job.description, tags: job.tags }, texts);
  assert.deepEqual([job.owner, job.progress, job.steps, job.error], ["local", 1, 20, null]);
  assert.equal(job.summary.status, "finished");
  assert.ok(job.created_at <= job.started_at && job.started_at <= job.finished_at);
  for (const link of Object.values(job.links)) {
    assert.equal((await server.get(link, { root: true })).status, 200, link);
  }
  assert.match(server.output.stderr, /Z POST \/api\/v1\/jobs 201 [\d.]+ ms local\n/);
  assert.match(server.output.stderr, /job 1 queued by local\n/);
});

test("a wrong spec is refused whole, in the command line's words", async (t) => {
  const server = await serve(t);
  const wrong = band({ fluid: { density: -1, viscosty: 1 } });
  const { stderr } = await ipd(["check", "-"], { input: JSON.stringify(wrong) });
  for (const path of ["/jobs", "/check"]) {
    const reply = await server.post(path, wrong);
    assertProblem(reply, 422, /faults/);
    assert.ok(reply.json.errors.length >= 2);
    for (const { pointer, detail } of reply.json.errors) {
      assert.ok(stderr.includes(`${pointer}: ${detail}`), detail);
    }
    const unreadable = await server.post(path, '{\n  "name": ]');
    assertProblem(unreadable, 400, /line 2/);
    assert.equal(unreadable.json.errors[0].line, 2);
    assert.equal((await server.post(path, "")).status, 400);
  }
  assert.deepEqual((await server.get("/jobs")).json, { jobs: [], next: null });
});

test("a check gives the estimate, warnings, clean spec and preview, and queues nothing", async (t) => {
  const server = await serve(t);
  const spec = band();
  spec.bodies[0].horizon = 1.5;
  const saved = Buffer.from(`\ufeff// as Windows saves it\r\n${JSON.stringify(spec)}`, "utf16le");
  const {
    estimate,
    warnings,
    spec: clean,
    preview,
  } = (await server.post("/check?preview=true", saved)).json;
  assert.deepEqual([estimate.cells, estimate.steps], [16 * 8, 20]);
  assert.ok(warnings.some(({ pointer }) => pointer === "/bodies/0/horizon"));
  assert.equal(clean.bodies[0].material.numerical_poisson_ratio, 0.4);
  assert.equal(preview.bodies[0].positions.length, 2 * estimate.points);
  assert.equal((await server.post("/check", spec)).json.preview, undefined);
  assert.deepEqual((await server.get("/jobs")).json.jobs, []);
});

test("an Idempotency-Key makes one job, however it is repeated", async (t) => {
  const server = await serve(t);
  const send = (spec) => server.post("/jobs", spec, { headers: { "idempotency-key": "friday" } });
  const replies = await Promise.all([1, 2, 3, 4].map(() => send(band())));
  await server.stop();
  await server.start();
  replies.push(await send(band()));
  for (const reply of replies) assert.deepEqual([reply.status, reply.json.id], [201, 1]);
  assertProblem(await send(band({ name: "Another" })), 422, /different spec/);
  assert.equal((await server.get("/jobs")).json.jobs.length, 1);
});

test("the list is newest first, and filters and pages", async (t) => {
  const server = await serve(t);
  await occupy(server, { name: "Blocker" });
  await server.submit(band({ name: "Valve 100%", tags: ["heart"] }));
  await server.submit(band({ name: "Clot", description: "in a VALVE", tags: ["hearts"] }));
  await server.submit(band({ name: "O'Neill", tags: ["heart", "old"] }));
  await server.post("/jobs/4/cancel");
  const ids = async (query) => (await server.get(`/jobs?${query}`)).json.jobs.map(({ id }) => id);
  const expected = {
    "": [4, 3, 2, 1],
    "state=queued": [3, 2],
    "state=running,cancelled": [4, 1],
    "tag=heart": [4, 2],
    "tag=heart&state=queued": [2],
    "q=valve": [3, 2],
    "q=%25": [2],
    "q=o'n": [4],
    "q=3": [3],
    "owner=local&limit=1": [4],
    "owner=nobody": [],
  };
  for (const [query, jobs] of Object.entries(expected))
    assert.deepEqual(await ids(query), jobs, query);

  const { next } = (await server.get("/jobs?limit=2")).json;
  await server.submit(band());
  const last = (await server.get(`/jobs?limit=2&cursor=${next}`)).json;
  assert.deepEqual([last.jobs.map(({ id }) => id), last.next], [[2, 1], null]);
  for (const query of ["state=done", "state=deleted", "limit=0", "limit=-1", "cursor=x"]) {
    assertProblem(await server.get(`/jobs?${query}`), 400, /must be/);
  }
});

test("cancelling ends the worker, even a stuck one, and keeps the rows", async (t) => {
  const server = await serve(t);
  const { id } = await occupy(server);
  const next = await server.submit(band());
  await until(async () => (await server.get(`/jobs/${id}/series`)).lines.length > 1, "a row");
  process.kill(server.workers()[0].pid, "SIGSTOP");
  assert.equal((await server.post(`/jobs/${id}/cancel`)).json.state, "cancelled");
  await server.waitFor(next.id, "finished");
  assert.deepEqual(server.workers(), []);
  assert.ok((await server.get(`/jobs/${id}/series`)).lines.length > 1);
  assert.equal((await server.post(`/jobs/${id}/cancel`)).status, 200);
  for (const action of ["cancel", "pause", "resume"]) {
    assertProblem(await server.post(`/jobs/${next.id}/${action}`), 409, /already finished/);
  }
});

test("a paused job gives up its core, and resumes from the step where it stopped", async (t) => {
  const server = await serve(t);
  const { id } = await occupy(server);
  const held = await server.submit(band());
  await server.post(`/jobs/${held.id}/pause`);
  assert.equal((await server.post(`/jobs/${id}/pause`)).json.state, "paused");
  await server.run(band());
  const paused = await server.job(id);
  assert.equal(paused.summary.status, "stopped");
  assert.equal(paused.steps, paused.summary.steps);
  assert.equal((await server.job(held.id)).started_at, null);

  await server.post(`/jobs/${id}/resume`);
  await server.waitFor(id, (job) => isUnderWay(job) && job.steps > paused.steps);
  assert.match((await server.get(`/jobs/${id}/log`)).text, new RegExp(`step ${paused.steps}\\b`));
});

test("deleting stops a job and removes its folder, and its id is never reused", async (t) => {
  const server = await serve(t);
  const { id } = await occupy(server);
  assert.equal((await server.delete(`/jobs/${id}`)).status, 204);
  await until(() => !existsSync(server.folder(id)), "the folder to go");
  assert.deepEqual(server.workers(), []);
  for (const path of ["", "/series", "/spec", "/log", "/frames", "/frames/0", "/archive"]) {
    assertProblem(await server.get(`/jobs/${id}${path}`), 404, /no job 1/);
  }
  assertProblem(await server.delete(`/jobs/${id}`), 404, /no job 1/);
  await server.stop();
  await server.start();
  assert.equal((await server.submit(band())).id, id + 1);
});

test("events tell of each job's changes, progress and deletion", async (t) => {
  const server = await serve(t);
  const stream = await server.open("/events", { headers: { "accept-encoding": "gzip" } });
  assert.equal(stream.headers["content-type"], "text/event-stream");
  const named = (name) =>
    stream.events.filter((event) => event.name === name).map(({ data }) => data);
  const { id } = await server.submit(endless({ description: "two\nlines" }));
  await until(() => named("progress").length > 0, "progress");
  await until(() => named("status").at(-1).cores.used === 1, "the status");
  await server.post(`/jobs/${id}/cancel`);
  await server.delete(`/jobs/${id}`);
  await until(() => named("deleted").length > 0, "the deletion");
  stream.close();

  const states = new Set(named("job").map((job) => job.state));
  assert.deepEqual([...states], ["queued", "running", "cancelled"]);
  const shapes = { job: "Job", progress: "Progress", deleted: "Deleted", status: "Status" };
  for (const { name, data } of stream.events) assertShape(shapes[name], data);
});

test("--demo queues the rupture example on an empty history alone", async (t) => {
  const server = await serve(t, { args: ["--demo"] });
  assert.match(server.output.stdout, /curl .* -d @- http:\/\/127.0.0.1:\d+\/api\/v1\/jobs\n/);
  assert.match((await server.job(1)).name, /rupture/i);
  await server.delete("/jobs/1");
  await server.stop();
  await server.start();
  assert.deepEqual((await server.get("/jobs")).json.jobs, []);
});
