// Series, at rest and live.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { parseSeries, seededRandom, until } from "../support/ipd.mjs";
import { assertProblem, band, occupy, serve } from "./support.mjs";

const GZIP = { headers: { "accept-encoding": "deflate, gzip" } };
const fileOf = (server, id) => join(server.folder(id), "series.csv");

test("a series is the worker's file, by format, kind, column and row", async (t) => {
  const server = await serve(t);
  const probes = [
    { name: "кончик \\ 1", at: [1, 0.5] },
    { name: "flow", at: [1.5, 0.5], fluid: true },
  ];
  const { id } = await server.run(band({ probes }));
  const get = (rest, options) => server.get(`/jobs/${id}/series${rest}`, options);
  const file = readFileSync(fileOf(server, id), "utf8");
  const whole = parseSeries(file);
  const pick = (...names) => names.map((name) => [name, whole[name]]);
  const columns = async (rest) => Object.entries(parseSeries((await get(rest)).text));

  assert.equal((await get("")).text, file);
  assert.equal((await get("?follow=true")).text, file);
  const packed = await get("", GZIP);
  assert.deepEqual([packed.headers["content-encoding"], packed.text], ["gzip", file]);

  assert.deepEqual(await columns("/displacement"), pick("t", "кончик \\ 1.ux", "кончик \\ 1.uy"));
  assert.deepEqual(await columns("/volume-change"), pick("t", "band.volume_change"));
  const damage = ["damage_max", "damage_mean", "broken_bonds", "fragments"].map(
    (name) => `band.${name}`,
  );
  assert.deepEqual(await columns("/damage"), pick("t", "кончик \\ 1.damage", ...damage));
  assert.deepEqual(await columns("?columns=flow.p,t"), pick("flow.p", "t"));
  assert.deepEqual(await columns("?columns=step&from=19"), [["step", [19, 20]]]);
  assert.deepEqual((await get("?columns=step&from=99")).lines, ["step"]);

  const objects = (await get("?format=ndjson")).lines.map((line) => JSON.parse(line));
  for (const [name, values] of Object.entries(whole)) {
    assert.deepEqual(
      objects.map((row) => row[name]),
      values,
    );
  }
  assertProblem(await get("?columns=t,nope"), 400, /no column "nope". It has: t,step,dt/);
  for (const query of ["format=xml", "from=-1", "max_rows=1", "follow=maybe"]) {
    assertProblem(await get(`?${query}`), 400, /must be/);
  }
});

test("thinning keeps within its limit, with the ends and every column's extremes", async (t) => {
  const server = await serve(t);
  const { id } = await server.run(band());
  const random = seededRandom(7);
  const spikes = { 700: 5, 1500: 9, 2300: -4 };
  const rows = Array.from({ length: 3001 }, (_, i) => [i, spikes[i] ?? 0, random() - 0.5]);
  writeFileSync(fileOf(server, id), `t,spiky,noise\n${rows.join("\n")}\n`);
  const thin = async (query) => parseSeries((await server.get(`/jobs/${id}/series?${query}`)).text);

  assert.deepEqual((await thin("max_rows=2")).t, [0, 3000]);
  for (const [limit, from] of [
    [8, 0],
    [9, 1],
    [100, 0],
    [777, 1600],
    [3000, 0],
  ]) {
    const kept = await thin(`max_rows=${limit}&from=${from}`);
    assert.ok(kept.t.length <= limit && kept.t.length > limit / 2, `${kept.t.length} of ${limit}`);
    assert.deepEqual([kept.t[0], kept.t.at(-1)], [from, 3000]);
    assert.ok(kept.t.every((time, i) => i === 0 || time > kept.t[i - 1]));
    for (const [column, name] of ["t", "spiky", "noise"].entries()) {
      const values = rows.slice(from).map((row) => row[column]);
      assert.equal(Math.max(...kept[name]), Math.max(...values));
      assert.equal(Math.min(...kept[name]), Math.min(...values));
    }
  }
  assert.ok((await thin("max_rows=40&columns=t,spiky")).spiky.includes(5), "a lesser spike");
  assert.equal((await thin("max_rows=3001")).t.length, 3001);
});

test("curl --compressed shows each whole row as it is written", async (t) => {
  const server = await serve(t);
  const { id } = await occupy(server);
  await server.post(`/jobs/${id}/pause`);
  await server.waitFor(id, (job) => job.summary);
  // The test plays the worker, so that it knows that nothing follows to push a row through.
  writeFileSync(fileOf(server, id), "t,a.ux,a.damage\n");
  const url = `${server.url}/api/v1/jobs/${id}/series/damage?follow=true`;
  const curl = spawn("curl", ["--compressed", "--no-buffer", "--silent", "--include", url]);
  const exit = once(curl, "close");
  let printed = "";
  curl.stdout.on("data", (text) => {
    printed += text;
  });
  await until(() => printed.endsWith("t,a.damage\n"), "the header");
  assert.match(printed, /Content-Encoding: gzip/);
  appendFileSync(fileOf(server, id), "0,1,0\n1,2,0.");
  await until(() => printed.endsWith("\n0,0\n"), "the first row, and no half of the second");
  appendFileSync(fileOf(server, id), "25\n");
  await until(() => printed.endsWith("\n0,0\n1,0.25\n"), "the second row");
  await server.post(`/jobs/${id}/cancel`);
  assert.deepEqual(await exit, [0, null]);
});

test("a job that has not started has its header, and knows a wrong column", async (t) => {
  const server = await serve(t);
  const blocker = await occupy(server);
  const { id } = await server.submit(band());
  const get = (rest) => server.get(`/jobs/${id}/series${rest}`);
  const early = await get("?max_rows=10");
  assert.equal((await get("/displacement?from=3")).text, "t,middle.ux,middle.uy\n");
  assert.equal((await get("?format=ndjson")).text, "");
  assertProblem(await get("?columns=nope&follow=true"), 400, /no column "nope"/);
  await server.delete(`/jobs/${blocker.id}`);
  assert.deepEqual(early.lines, (await get("?follow=true")).lines.slice(0, 1));
});

test("a follower waits for a queued job, and gets each row once across a pause", async (t) => {
  const server = await serve(t);
  const blocker = await occupy(server);
  const { id } = await server.submit(band({ steps: 1e7, samples: 1e6 }));
  const stream = await server.open(`/jobs/${id}/series?follow=true`, GZIP);
  await server.delete(`/jobs/${blocker.id}`);
  await until(() => stream.lines.length > 2, "rows");
  await server.post(`/jobs/${id}/pause`);
  await server.waitFor(id, (job) => job.summary);
  const { length } = (await server.get(`/jobs/${id}/series`)).lines;
  await server.post(`/jobs/${id}/resume`);
  await until(() => stream.lines.length > length, "more rows");
  await server.post(`/jobs/${id}/cancel`);
  assert.equal(await stream.ended, true);
  assert.equal(stream.text, readFileSync(fileOf(server, id), "utf8"));
});

test("a stream that is interrupted ends in an error, not as if whole", async (t) => {
  const server = await serve(t, { cores: 2 });
  const [deleted, stopped] = await Promise.all([occupy(server), occupy(server)]);
  const follow = ({ id }) => server.open(`/jobs/${id}/series?follow=true`);
  const streams = await Promise.all([deleted, stopped].map(follow));
  await server.delete(`/jobs/${deleted.id}`);
  assert.equal(await streams[0].ended, false);
  await server.stop();
  assert.equal(await streams[1].ended, false);
});

test("a reader who reads nothing holds up nobody", async (t) => {
  const server = await serve(t);
  const { id } = await server.run(band());
  writeFileSync(fileOf(server, id), `t\n${`${"1".repeat(999)}\n`.repeat(20000)}`);
  const idler = connect(new URL(server.url).port, "127.0.0.1").on("error", () => {});
  t.after(() => idler.destroy());
  idler.write(`GET /api/v1/jobs/${id}/series HTTP/1.1\r\nHost: localhost\r\n\r\n`);
  await once(idler, "readable");
  assert.equal((await server.get(`/jobs/${id}/series`)).lines.length, 20001);
  await server.run(band());
});
