// Sharing the machine: turns, cores, memory, time and quotas.
import assert from "node:assert/strict";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ipd, scratch, until } from "../support/ipd.mjs";
import { assertProblem, band, endless, occupy, serve } from "./support.mjs";

const statesOf = async (client) =>
  (await client.get("/jobs")).json.jobs.map((job) => job.state).reverse();

test("owners take turns, in the order that their places showed", async (t) => {
  const server = await serve(t);
  const clients = {};
  for (const name of "abc") clients[name] = server.as(await server.addToken(name));
  const blocker = await occupy(clients.a);
  for (const name of "aaaabbc") await clients[name].submit(band());

  const sorted = async (key) => {
    const jobs = (await clients.a.get("/jobs")).json.jobs.filter(({ id }) => id !== blocker.id);
    return jobs.sort((one, other) => key(one) - key(other));
  };
  const promised = await sorted((job) => job.queue_position);
  const ids = promised.map(({ id }) => id);
  assert.equal(promised.map(({ owner }) => owner).join(""), "bcabaaa");
  assert.deepEqual(
    promised.map((job) => job.queue_position),
    [1, 2, 3, 4, 5, 6, 7],
  );
  assert.deepEqual((await clients.a.get("/status")).json.queue, ids);

  await clients.a.post(`/jobs/${blocker.id}/cancel`);
  await clients.a.waitFor(ids.at(-1), "finished");
  assert.deepEqual(
    (await sorted((job) => Date.parse(job.started_at))).map(({ id }) => id),
    ids,
  );
});

test("no more cores are handed out than there are, and a wide job is not overtaken", async (t) => {
  const server = await serve(t, { cores: 2 });
  const first = await occupy(server);
  const wide = await server.submit(endless({ resources: { threads: 64 } }));
  await server.submit(band());
  assert.deepEqual((await server.get("/status")).json.cores, { total: 2, used: 1 });
  assert.deepEqual(await statesOf(server), ["running", "queued", "queued"]);

  await server.post(`/jobs/${first.id}/cancel`);
  assert.equal((await server.waitFor(wide.id, (job) => job.steps > 0)).threads, 2);
  assert.deepEqual(await statesOf(server), ["cancelled", "running", "queued"]);
  assert.deepEqual((await server.get("/status")).json.cores, { total: 2, used: 2 });
});

test("a job that asks for nothing gets the threads that pay off", async (t) => {
  const server = await serve(t, { cores: 2 });
  const small = await server.run(band({ resources: {} }));
  assert.equal(small.summary.threads, 1);
  const large = { resources: {}, domain: { size: [2, 1], cells: 512 }, bodies: [], probes: [] };
  const { id } = await server.submit(endless({ ...large, samples: 1, frames: 0 }));
  assert.equal((await server.waitFor(id, "running")).threads, 2);
});

test("no more memory is handed out than there is", async (t) => {
  const { stdout } = await ipd(["check", "-", "--json"], { input: JSON.stringify(endless()) });
  const memory = Math.round(1.5 * JSON.parse(stdout).estimate.memory_bytes);
  const server = await serve(t, { cores: 2, args: ["--memory", memory] });
  await occupy(server);
  const second = await server.submit(endless());
  const tooLarge = band({ domain: { size: [2, 1], cells: 2048 } });
  assertProblem(await server.post("/jobs", tooLarge), 422, /memory/);
  assert.deepEqual(await statesOf(server), ["running", "queued"]);
  await server.post("/jobs/1/cancel");
  await server.waitFor(second.id, "running");
});

test("a job fails at its time limit, and a resume gives it as long again", async (t) => {
  const server = await serve(t);
  const { id } = await server.submit(endless({ resources: { threads: 1, time_limit: 0.2 } }));
  const first = await server.waitFor(id, "failed");
  assert.match(first.error, /time.limit/);
  assert.equal((await server.post(`/jobs/${id}/resume`)).json.error, null);
  assert.ok((await server.waitFor(id, "failed")).steps > first.steps);
});

test("an owner's queue can be limited from the settings file, without touching another's", async (t) => {
  const config = join(scratch(), "ipd.conf");
  writeFileSync(config, "\ufeff# limits\r\nmax-queued\u00a0= 2  # each\r\n\r\ncores = 9\r\n");
  const server = await serve(t, { args: ["--config", config] });
  const [ada, bo] = [
    server.as(await server.addToken("ada")),
    server.as(await server.addToken("bo")),
  ];
  await occupy(ada);
  const replies = await Promise.all([1, 2, 3].map(() => ada.post("/jobs", band())));
  assert.deepEqual(replies.map(({ status }) => status).sort(), [201, 201, 429]);
  await bo.submit(band());
  await ada.post("/jobs/2/cancel");
  await ada.submit(band());
  assert.equal((await ada.get("/status")).json.cores.total, 1, "an option overrides the file");
});

test("a wrong setting is refused with its line", async () => {
  const config = join(scratch(), "ipd.conf");
  const faults = {
    "\nmemory = lots": /line 2: memory is "lots", but must be a size/,
    "core = 4": /line 1: there is no setting "core"/,
    "cores 4": /line 1: "cores 4" should be NAME = VALUE/,
  };
  for (const [text, message] of Object.entries(faults)) {
    writeFileSync(config, text);
    const { status, stderr } = await ipd(["serve", "--config", config, "--listen", "127.0.0.1:0"]);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
});

test("an owner's disk can be limited, counting uploads and what jobs will write", async (t) => {
  const server = await serve(t, { args: ["--max-disk", "1M"] });
  assertProblem(await server.post("/jobs", endless()), 507, /limit of 1.0 MB/);
  const job = await server.run(band({ steps: 100, samples: 100 }));
  const upload = Buffer.alloc(2 ** 20 - job.disk_bytes + 1);
  assertProblem(await server.post("/files", upload), 507, /Delete old jobs/);
  await server.delete(`/jobs/${job.id}`);
  assert.equal((await server.post("/files", upload)).status, 201);
});

test("a job that outgrows its owner's disk limit is paused until there is room", async (t) => {
  const server = await serve(t, { args: ["--max-disk", "1M"] });
  const upload = (await server.post("/files", Buffer.alloc(2 ** 19))).json;
  const { id } = await occupy(server, { samples: 1 });
  writeFileSync(join(server.folder(id), "unforeseen"), Buffer.alloc(2 ** 19));
  const { error, steps } = await server.waitFor(id, (job) => job.state === "paused" && job.summary);
  assert.match(error, /outgrown.*limit of 1.0 MB/);
  assertProblem(await server.post(`/jobs/${id}/resume`), 507, /outgrown/);
  await server.delete(`/files/${upload.id}`);
  await server.post(`/jobs/${id}/resume`);
  await server.waitFor(id, (job) => job.steps > steps);
});

test("a failed job is resumed only if its owner's queue has room", async (t) => {
  const server = await serve(t, { args: ["--max-queued", 1] });
  const { id } = await server.submit(endless({ resources: { threads: 1, time_limit: 0.05 } }));
  await server.waitFor(id, "failed");
  await occupy(server);
  const waiting = await server.submit(band());
  assertProblem(await server.post(`/jobs/${id}/resume`), 429, /limit is 1/);
  await server.delete(`/jobs/${waiting.id}`);
  assert.equal((await server.post(`/jobs/${id}/resume`)).json.state, "queued");
});

test("old frames can expire, while the series and a paused job's files stay", async (t) => {
  const server = await serve(t, { args: ["--expire-frames", 1e-8] });
  const paused = await occupy(server);
  await server.post(`/jobs/${paused.id}/pause`);
  const { id, disk_bytes } = await server.run(band());
  await until(() => server.output.stderr.includes(`job ${id} lost its frames`), "expiry");
  assert.deepEqual((await server.get(`/jobs/${id}/frames`)).json, { frames: [], expired: true });
  assertProblem(await server.get(`/jobs/${id}/frames/0`), 410, /expired/);
  assert.ok(!existsSync(join(server.folder(id), "frames")));
  assert.ok((await server.job(id)).disk_bytes <= disk_bytes);
  assert.equal((await server.get(`/jobs/${id}/series`)).lines.length, 22);
  assert.equal((await server.get(`/jobs/${paused.id}/frames/0`)).status, 200);
});
