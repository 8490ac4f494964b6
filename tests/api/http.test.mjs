// What all routes share, the compiled-in files, and the limits.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { example, ROOT, readJson, until } from "../support/ipd.mjs";
import { OPENAPI, OPERATIONS } from "./contract.mjs";
import { assertProblem, band, occupy, serve } from "./support.mjs";

const MIB = 2 ** 20;

/** A connection, with what it has received. */
function dial(server, text) {
  const socket = connect(new URL(server.url).port, "127.0.0.1").on("error", () => {});
  const line = {
    socket,
    received: "",
    closed: new Promise((settle) => socket.on("close", settle)),
  };
  socket.on("data", (data) => {
    line.received += data;
  });
  socket.write(text);
  return line;
}

async function metric(server, name) {
  const { lines } = await server.get("/metrics", { root: true });
  return Number(lines.find((line) => line.startsWith(`${name} `)).split(" ")[1]);
}

test("openapi.json lists exactly the routes of the server's table", () => {
  const source = readFileSync(join(ROOT, "server/http/routes.c"), "utf8");
  const routed = [...source.matchAll(/\{"(\w+)", API_ROOT "([^"]+)"/g)].map(
    (row) => `${row[1]} ${row[2]}`,
  );
  const listed = OPERATIONS.filter(({ root }) => !root).map(
    (each) => `${each.method} ${each.template}`,
  );
  assert.deepEqual(routed.sort(), listed.sort());
});

test("the schemas and examples are those of the repository", async (t) => {
  const server = await serve(t);
  assert.deepEqual((await server.get("/openapi.json")).json, OPENAPI);
  assert.deepEqual((await server.get("/schema")).json, readJson(ROOT, "schema/job.schema.json"));
  const { examples } = (await server.get("/examples")).json;
  const files = readdirSync(join(ROOT, "schema/examples")).filter((name) => name.endsWith(".json"));
  assert.deepEqual(
    examples.map(({ name }) => `${name}.json`),
    files.sort(),
  );
  for (const { name, title, description, dimension } of examples) {
    const spec = example(name);
    assert.deepEqual((await server.get(`/examples/${name}`)).json, spec);
    assert.deepEqual(
      [title, description, dimension],
      [spec.name, spec.description, spec.domain.size.length],
    );
  }
  assertProblem(await server.get("/examples/nothing"), 404, /nothing/);
});

test("the dashboard comes gzipped, under a strict policy, and can be cached", async (t) => {
  const server = await serve(t);
  const page = await server.get("/", { root: true, headers: { "accept-encoding": "gzip" } });
  assert.match(page.headers["content-type"], /^text\/html/);
  assert.equal(page.headers["content-encoding"], "gzip");
  assert.match(page.headers["content-security-policy"], /default-src 'none'; script-src 'self';/);
  assert.doesNotMatch(page.headers["content-security-policy"], /unsafe/);
  const script = page.text.match(/<script[^>]* src="\.?\/?([^"]+)"/)[1];
  const { headers } = await server.get(`/${script}`, { root: true });
  assert.match(headers["content-type"], /^text\/javascript/);
  const again = await server.get(`/${script}`, {
    root: true,
    headers: { "if-none-match": headers.etag },
  });
  assert.equal(again.status, 304);
});

test("replies are gzipped only for a client that accepts it", async (t) => {
  const server = await serve(t);
  const offers = {
    gzip: "gzip",
    "br, GZIP;q=0.5": "gzip",
    "*": "gzip",
    "gzip;q=0": undefined,
    br: undefined,
  };
  for (const [offer, encoding] of Object.entries(offers)) {
    const reply = await server.get("/health", { headers: { "accept-encoding": offer } });
    assert.deepEqual(
      [reply.headers["content-encoding"], reply.json.status],
      [encoding, "ok"],
      offer,
    );
  }
});

test("an unknown path or method gets a problem, and one line in the log", async (t) => {
  const server = await serve(t);
  for (const path of ["/nothing", "/jobs/1/nothing", "/%ff%0aforged", `/jobs/${"9".repeat(30)}`]) {
    assertProblem(await server.get(path), 404, /There is no/);
  }
  const reply = await server.request("PUT", "/jobs", { body: "{}" });
  assertProblem(reply, 405, /takes POST, GET/);
  assert.equal(reply.headers.allow, "POST, GET");
  assert.equal((await server.request("HEAD", "/health")).status, 200);
  assert.doesNotMatch(server.output.stderr, /^forged/m);
});

test("a body over the limit gets 413, whether or not its size is declared", async (t) => {
  const server = await serve(t);
  const padded = (size) => JSON.stringify(band()).padEnd(size);
  assert.equal((await server.post("/check", padded(8 * MIB))).status, 200);
  for (const headers of [{}, { "transfer-encoding": "chunked" }]) {
    assertProblem(await server.post("/jobs", padded(8 * MIB + 1), { headers }), 413, /8 MiB/);
  }
  const head = `POST /api/v1/files HTTP/1.1\r\nHost: localhost\r\nContent-Length: ${1e12}\r\n\r\n`;
  const line = dial(server, head);
  await line.closed;
  assert.match(line.received, /^HTTP\/1.1 413 .*256 MiB/s);
});

test("streams are capped, and a place is freed when its client leaves", async (t) => {
  const server = await serve(t, { args: ["--max-streams", 2] });
  await occupy(server);
  const { id } = await server.submit(band());
  const silent = await server.open(`/jobs/${id}/series?follow=true`);
  await server.open("/events");
  assertProblem(await server.get("/events"), 503, /limit of 2 live streams/);
  assert.equal((await server.get(`/jobs/${id}/series`)).status, 200);
  silent.close();
  await until(async () => (await metric(server, "ipd_live_streams")) === 1, "the place");
  assert.equal((await server.open("/events")).status, 200);
});

test("connections are capped, and idle ones are closed, but not a quiet stream", async (t) => {
  const server = await serve(t, { args: ["--max-connections", 8, "--idle-timeout", 1] });
  const blocker = await occupy(server);
  const { id } = await server.submit(band());
  const stream = await server.open(`/jobs/${id}/series?follow=true`);
  const idlers = Array.from({ length: 8 }, () => dial(server, "GET /api/v1/health HTTP/1.1\r\n"));
  await Promise.all(idlers.map(({ socket }) => once(socket, "connect")));
  await assert.rejects(server.get("/health"));
  await Promise.all(idlers.map(({ closed }) => closed));
  await until(() => server.get("/health").catch(() => false), "a free connection");
  await server.post(`/jobs/${blocker.id}/cancel`);
  assert.equal(await stream.ended, true);
  assert.equal(stream.lines.length, 22);
});

test("a check that is stuck or dies harms no other request", async (t) => {
  const server = await serve(t);
  const tasks = `/proc/${server.pid}/task`;
  const childrenOf = (task) =>
    readFileSync(join(tasks, task, "children"), "utf8").match(/\d+/g) ?? [];
  const huge = band({ domain: { size: [2, 1], cells: 1600 } });
  const slow = server.post("/check", huge);
  const [checker] = await until(() => {
    const children = readdirSync(tasks).flatMap(childrenOf);
    return children.length > 0 && children.map(Number);
  }, "the checker");
  process.kill(checker, "SIGSTOP");
  await server.run(band());
  process.kill(checker, "SIGKILL");
  assertProblem(await slow, 500, /crashed/);
  await server.submit(band());
});

test("metrics count jobs and requests", async (t) => {
  const server = await serve(t, { cores: 3 });
  await occupy(server);
  await server.get("/jobs/99");
  assert.equal(await metric(server, 'ipd_jobs{state="running"}'), 1);
  assert.equal(await metric(server, "ipd_cores"), 3);
  assert.equal(await metric(server, "ipd_cores_used"), 1);
  assert.equal(await metric(server, 'ipd_http_requests_total{code="404"}'), 1);
  const { lines } = await server.get("/metrics", { root: true });
  for (const line of lines)
    assert.match(line, /^(# (HELP|TYPE) \w+ .+|\w+(\{\w+="[^"]+"\})? [\d.]+)$/);
});

test("a list that is given as repeated parameters is refused, not cut to one", async (t) => {
  const server = await serve(t);
  const { id } = await server.submit(band());
  for (const path of [
    "/jobs?state=queued&state=failed",
    `/jobs/${id}/series?columns=t&columns=dt`,
  ]) {
    assertProblem(await server.get(path), 400, /more than once.*commas/);
  }
  assert.equal((await server.get("/jobs?limit=1&limit=1")).status, 200);
});

test("a search is limited in length", async (t) => {
  const server = await serve(t);
  assert.deepEqual((await server.get(`/jobs?q=${"_".repeat(1000)}`)).json.jobs, []);
  assertProblem(await server.get(`/jobs?q=${"_".repeat(1001)}`), 400, /over 1000 bytes/);
});

test("a file's name or a form, sent in place of a spec, is named as such", async (t) => {
  const server = await serve(t);
  assertProblem(await server.post("/jobs", "band.json"), 400, /put @ before it/);
  const headers = { "content-type": "multipart/form-data; boundary=x" };
  assertProblem(await server.post("/jobs", "--x\r\n{}\r\n--x--", { headers }), 400, /is a form/);
  assert.equal((await server.post("/jobs", band(), { headers })).status, 201);
});
