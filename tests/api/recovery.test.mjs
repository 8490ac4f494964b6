// Crashes, restarts and a full disk.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ipd, run, scratch, until } from "../support/ipd.mjs";
import { assertProblem, band, endless, isUnderWay, occupy, serve, workerOf } from "./support.mjs";

test("history survives a restart, and a running job goes on from where it was", async (t) => {
  const server = await serve(t);
  const finished = await server.run(band());
  const running = await occupy(server);
  await server.stop();
  assert.deepEqual(server.workers(), []);
  await server.start();
  assert.deepEqual(await server.job(finished.id), finished);
  const { steps } = await server.job(running.id);
  assert.ok(steps >= running.steps);
  await server.waitFor(running.id, (job) => isUnderWay(job) && job.steps > steps);
  assert.match((await server.get(`/jobs/${running.id}/log`)).text, /resum/i);
});

test("a killed daemon's worker is replaced, never doubled, even if it was suspended", async (t) => {
  const server = await serve(t);
  const { id } = await occupy(server);
  const orphan = await workerOf(server, id);
  process.kill(orphan, "SIGSTOP");
  await server.kill();
  await server.start();
  await until(() => {
    const workers = server.workers();
    assert.ok(workers.length <= 1);
    return workers.length === 1 && workers[0].pid !== orphan;
  }, "the replacement");
});

for (const [signal, crashes] of [
  ["SIGKILL", 10],
  ["SIGALRM", 3],
]) {
  test(`a job whose worker keeps dying of ${signal} fails with that cause, alone`, async (t) => {
    const server = await serve(t, { cores: 2 });
    const bystander = await occupy(server);
    const survivor = await workerOf(server, bystander.id);
    const { id } = await server.submit(endless());
    for (let count = 0, pid; count < crashes; count++) {
      pid = await workerOf(server, id, { otherThan: pid });
      process.kill(pid, signal);
    }
    const { error } = await server.waitFor(id, "failed");
    assert.match(error, new RegExp(`crashed ${crashes} times.*${signal}`));
    assert.deepEqual(server.workers(), [{ pid: survivor, id: bystander.id }]);
  });
}

test("a run that blows up fails at once with the engine's reason, and keeps its rows", async (t) => {
  const server = await serve(t);
  const { id } = await server.submit(band({ time: { end: 100, step: 0.1 } }));
  const job = await server.waitFor(id, "failed");
  assert.deepEqual([job.summary.cause, job.error], ["unstable", job.summary.reason]);
  assert.ok((await server.get(`/jobs/${id}/series`)).lines.length >= 2);
});

test("a second daemon on the same data is refused", async (t) => {
  const server = await serve(t);
  const { status, stderr } = await ipd(["serve", "--listen", "127.0.0.1:0", "--data", server.data]);
  assert.equal(status, 2);
  assert.match(stderr, /another ipd serve is already running/);
  await server.run(band());
});

/** A small disk in a mount namespace of its own: its path inside, and from here. */
async function smallDisk(t) {
  const inside = scratch();
  const script = 'mount -t tmpfs -o size=16m tmpfs "$0" && echo && exec cat';
  const holder = spawn("unshare", ["--map-root-user", "--mount", "sh", "-c", script, inside]);
  t.after(() => holder.stdin.end());
  await once(holder.stdout, "data");
  const wrapper = [
    "nsenter",
    `--target=${holder.pid}`,
    "--user",
    "--mount",
    "--preserve-credentials",
  ];
  return { inside, outside: `/proc/${holder.pid}/root${inside}`, wrapper };
}

const mayMount = spawnSync("unshare", ["--map-root-user", "--mount", "true"]).status === 0;
const skip = !mayMount && "this user may not make a mount namespace";

test("a full disk pauses work and keeps the history, and work goes on after", {
  skip,
}, async (t) => {
  const disk = await smallDisk(t);
  const server = await serve(t, { data: disk.inside, wrapper: disk.wrapper });
  const [old, spare] = [await server.run(band()), await server.run(band())];
  const spec = band({ steps: 1e7, samples: 1e6 });
  const { id } = await server.waitFor((await server.submit(spec)).id, isUnderWay);
  const waiting = await server.submit(band());

  const filler = join(disk.outside, "filler");
  assert.throws(() => writeFileSync(filler, Buffer.alloc(16 * 2 ** 20)), { code: "ENOSPC" });
  assert.match((await server.waitFor(id, "paused")).error, /disk is full/);
  assertProblem(await server.post("/jobs", band()), 507, /disk is full/);
  assert.equal((await server.delete(`/jobs/${spare.id}`)).status, 204);

  await server.kill();
  await server.start();
  assert.equal((await server.get("/status")).json.disk.full, true);
  assert.match((await server.job(waiting.id)).note, /disk is full/);
  assert.equal((await server.get(`/jobs/${old.id}/series`)).lines.length, 22);

  const rowsOf = async () => (await server.get(`/jobs/${id}/series`)).lines;
  const { length } = await rowsOf();
  rmSync(filler);
  await until(async () => (await rowsOf()).length > length + 10, "more rows");
  await server.post(`/jobs/${id}/cancel`);
  await server.waitFor(waiting.id, "finished");

  const rows = (await rowsOf()).slice(0, length + 10);
  const { folder } = await run(band({ steps: 10 * (length + 10), samples: length + 10 }));
  const unbroken = readFileSync(join(folder, "series.csv"), "utf8").split("\n");
  assert.deepEqual(rows, unbroken.slice(0, rows.length));
});
