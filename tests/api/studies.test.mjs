// Making, following, changing and refusing studies.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { until } from "../support/ipd.mjs";
import { assertShape } from "./contract.mjs";
import { assertProblem, band, endless, isUnderWay, occupy, serve } from "./support.mjs";

const VISCOSITIES = { "fluid.viscosity": [0.01, 0.02, 0.03] };
const statesOf = (study) => study.cases.map((each) => each.state);

test("a study queues a job for each combination, with the last path turning fastest", async (t) => {
  const server = await serve(t);
  const third = 0.1 + 0.2;
  const vary = {
    "domain.cells": [16, 24],
    "bodies.band.material.numerical_poisson_ratio": [third, 0.4],
  };
  const request = { name: "Sweep", spec: band(), vary };
  const reply = await server.post("/studies", request);
  assert.equal(reply.status, 201, reply.text);
  assert.equal(reply.headers.location, "/api/v1/studies/1");
  assert.deepEqual([reply.json.id, reply.json.jobs], [1, [1, 2, 3, 4]]);

  const ran = [];
  for (const id of reply.json.jobs) {
    const { domain, bodies } = (await server.get(`/jobs/${id}/spec`)).json;
    ran.push([domain.cells].flat()[0], bodies[0].material.numerical_poisson_ratio);
  }
  assert.deepEqual(ran, [16, third, 16, 0.4, 24, third, 24, 0.4]);
  assert.deepEqual(
    reply.json.cases.flatMap((each) => Object.values(each.values)),
    ran,
  );
  const { study, name } = await server.job(4);
  assert.equal(study, 1);
  assert.equal(name, "Sweep: domain.cells=24, bodies.band.material.numerical_poisson_ratio=0.4");
  assert.equal((await server.submit(band())).study, null);
  assert.deepEqual((await server.get("/studies/1/request")).json, request);
});

test("one wrong combination refuses the study, is named, and leaves nothing behind", async (t) => {
  const server = await serve(t);
  const vary = { "domain.cells": [16, 24], "fluid.density": [1, -1] };
  const reply = await server.post("/studies", { spec: band(), vary });
  assertProblem(reply, 422, /With domain.cells=16, fluid.density=-1 \(and 1 more\)/);
  assert.deepEqual(
    reply.json.errors.map(({ pointer, count }) => [pointer, count]),
    [["/vary/fluid.density/1", 2]],
  );
  assert.deepEqual((await server.get("/jobs")).json.jobs, []);
  assert.deepEqual((await server.get("/studies")).json.studies, []);
});

test("a request of the wrong form is refused at the place that is wrong", async (t) => {
  const server = await serve(t);
  const [spec, vary, many] = [band(), VISCOSITIES, [...Array(300).keys()]];
  const vast = Object.fromEntries([..."abcdefghijklmnop"].map((path) => [path, many]));
  for (const [request, pointer, detail] of [
    [[], "", /is an object/],
    [{ vary }, "/spec", /must be an object/],
    [{ spec }, "/vary", /lists of values/],
    [{ spec, vary: {} }, "/vary", /lists of values/],
    [{ spec, vary: { "domain.cells": [] } }, "/vary/domain.cells", /one or more/],
    [{ spec, vary: { "domain.cells": 16 } }, "/vary/domain.cells", /one or more/],
    [{ spec, vary: { "/domain/cells": [16] } }, "/vary/~1domain~1cells", /not a dotted path/],
    [{ spec, vary: { "name=a": ["b"] } }, "/vary/name=a", /not a dotted path/],
    [{ spec, vary: { "domain.cels": [16] } }, "/vary/domain.cels/0", /cells/],
    [{ spec, vary: { "bodies.band.horizon": [2, -1] } }, "/vary/bodies.band.horizon/1", /=-1: /],
    [{ spec, vary: { a: many, b: many } }, "/vary", /90000 combinations.*limit is 1000/],
    [{ spec, vary: vast }, "/vary", /limit is 1000/],
    [{ spec, vary, name: 7 }, "/name", /must be text/],
    [{ spec, vary, varies: 1 }, "/varies", /only name/],
    [{ spec: band({ time: { end: -1 } }), vary }, "/spec/time/end", /^\/spec\/time\/end: (?!With)/],
  ]) {
    const reply = await server.post("/studies", request);
    assertProblem(reply, 422, detail);
    assert.equal(reply.json.errors[0].pointer, pointer);
  }
  assertProblem(await server.post("/studies", '{"spec": \n}'), 400, /line 2/);
  assertProblem(await server.post("/studies", ""), 400, /./);
  assertProblem(await server.get("/studies/1"), 404, /no study 1/);
});

test("a dry run adds up what its jobs would cost, and queues nothing", async (t) => {
  const server = await serve(t);
  const request = { spec: band(), vary: { "time.end": [1, 3] } };
  const text = `// Comments are allowed, as in a spec.\n${JSON.stringify(request)}`;
  const { count, estimate, cases } = (await server.post("/studies/check", text)).json;
  const [short, long] = cases.map((each) => each.estimate);
  assert.deepEqual([count, short.steps, long.steps], [2, 2048, 3 * 2048]);
  assert.ok(Math.abs(estimate.seconds / (short.seconds + long.seconds) - 1) < 1e-12);
  assert.equal(estimate.disk_bytes, short.disk_bytes + long.disk_bytes);
  assert.equal(estimate.memory_bytes, Math.max(short.memory_bytes, long.memory_bytes));
  assert.deepEqual((await server.get("/jobs")).json.jobs, []);
});

test("a repeated request makes one study, and a quota takes all its jobs or none", async (t) => {
  const server = await serve(t, { args: ["--max-queued", 4] });
  await occupy(server);
  const [request, headers] = [{ spec: band(), vary: VISCOSITIES }, { "Idempotency-Key": "k" }];
  const replies = await Promise.all(
    [1, 2, 3].map(() => server.post("/studies", request, { headers })),
  );
  assert.deepEqual(
    replies.map((reply) => reply.json.id),
    [1, 1, 1],
  );
  const renamed = { ...request, name: "Other" };
  assertProblem(await server.post("/studies", renamed, { headers }), 422, /made study 1/);
  assertProblem(await server.post("/studies", request), 429, /limit is 4/);
  assert.equal((await server.get("/jobs")).json.jobs.length, 4);
});

test("a study can be followed to its end, across a restart, and listed by pages", async (t) => {
  const server = await serve(t);
  const blocker = await occupy(server);
  const events = await server.open("/events");
  for (const name of ["a", "b", "c"]) await server.submitStudy(band({ name }), VISCOSITIES);
  const told = await until(() => events.events.find(({ name }) => name === "study"), "an event");
  assertShape("Study", told.data);
  await server.kill();
  await server.start();

  const stream = await server.open("/studies/1?follow=true");
  await until(() => stream.lines.length, "the first line");
  await server.post(`/jobs/${blocker.id}/cancel`);
  assert.ok(await stream.ended);
  const [first, last] = [stream.lines[0], stream.lines.at(-1)].map((line) => JSON.parse(line));
  assert.deepEqual([first.state, first.progress, first.counts.queued], ["queued", 0, 3]);
  assert.deepEqual([last.state, last.progress, last.counts.finished], ["finished", 1, 3]);

  const page = (await server.get("/studies?limit=2")).json;
  const rest = (await server.get(`/studies?cursor=${page.next}`)).json;
  const names = [...page.studies, ...rest.studies].map((study) => study.name);
  assert.deepEqual([names, rest.next], [["c", "b", "a"], null]);
  assert.deepEqual((await server.get("/studies?owner=nobody")).json.studies, []);
});

test("cancelling spares finished jobs, and deleting removes every job and folder", async (t) => {
  const server = await serve(t);
  const { id, jobs } = await server.submitStudy(endless(), { "time.end": [0.01, 1e4, 2e4] });
  await server.waitFor(jobs[1], isUnderWay);
  const cancelled = (await server.post(`/studies/${id}/cancel`)).json;
  assert.deepEqual(statesOf(cancelled), ["finished", "cancelled", "cancelled"]);
  assert.equal((await server.post(`/studies/${id}/retry`)).json.state, "cancelled");
  assert.equal((await server.post(`/studies/${id}/retry?cancelled=true`)).json.state, "running");
  await server.waitFor(jobs[1], isUnderWay);

  await server.delete(`/jobs/${jobs[2]}`);
  assert.deepEqual((await server.get(`/studies/${id}`)).json.jobs, jobs.slice(0, 2));
  assert.equal((await server.delete(`/studies/${id}`)).status, 204);
  assertProblem(await server.get(`/studies/${id}/table`), 404, /no study/);
  assert.deepEqual((await server.get("/jobs")).json.jobs, []);
  await until(() => !jobs.some((job) => existsSync(server.folder(job))), "the folders to go");
  assert.deepEqual(server.workers(), []);
});

test("a retry takes up the failed jobs alone, and the table follows them", async (t) => {
  const server = await serve(t);
  const spec = endless({ resources: { threads: 1, time_limit: 0.5 } });
  const { id, jobs } = await server.submitStudy(spec, { "time.end": [2 ** -11, 1e4] });
  const failed = await server.studyEnded(id);
  assert.deepEqual([failed.state, ...statesOf(failed)], ["failed", "finished", "failed"]);
  assert.match(failed.cases[1].error, /time_limit/);
  const rows = async () => (await server.get(`/studies/${id}/table?format=json`)).json.rows;
  const before = await rows();

  assert.deepEqual((await server.post(`/studies/${id}/retry`)).json.jobs, jobs);
  await server.studyEnded(id);
  const after = await rows();
  assert.deepEqual(after[0], before[0]);
  assert.ok(after[1].wall_seconds > before[1].wall_seconds);
});

test("only its owner or an admin changes a study", async (t) => {
  const server = await serve(t);
  const root = server.as(await server.addToken("root", { admin: true }));
  const [ada, bob] = [
    server.as(await server.addToken("ada")),
    server.as(await server.addToken("bob")),
  ];
  const { id, owner } = await ada.submitStudy(endless(), VISCOSITIES);
  assert.equal(owner, "ada");
  assert.equal((await bob.get(`/studies/${id}/table`)).status, 200);
  assertProblem(await bob.post(`/studies/${id}/cancel`), 403, /belongs to ada/);
  assertProblem(await bob.post(`/studies/${id}/retry`), 403, /belongs to ada/);
  assertProblem(await bob.delete(`/studies/${id}`), 403, /belongs to ada/);
  assert.equal((await root.delete(`/studies/${id}`)).status, 204);
});

test("each example study is a request that makes as many jobs as its entry says", async (t) => {
  const server = await serve(t);
  const { examples } = (await server.get("/study-examples")).json;
  assert.ok(examples.length > 0);
  for (const { name, title, count } of examples) {
    const request = (await server.get(`/study-examples/${name}`)).json;
    const lists = Object.entries(request.vary);
    assert.equal(title, request.name);
    assert.equal(
      count,
      lists.reduce((product, [, list]) => product * list.length, 1),
    );
    const vary = Object.fromEntries(lists.map(([path, list]) => [path, list.slice(0, 1)]));
    const reply = await server.post("/studies/check", { ...request, vary });
    assert.equal(reply.status, 200, `${name}: ${reply.text}`);
  }
});
