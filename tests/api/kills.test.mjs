// SIGKILL for the daemon, a worker or both, at seeded random moments, while jobs keep coming.
// `make test-kills` raises KILLS to 200, and SEED picks other moments.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { run, seededRandom } from "../support/ipd.mjs";
import { band, execute, serve } from "./support.mjs";

const KILLS = Number(process.env.KILLS ?? 9);
const SEED = Number(process.env.SEED ?? 1);
const CORES = 2;

function killIfAlive(pid) {
  try {
    process.kill(pid, "SIGKILL");
  } catch (error) {
    assert.equal(error.code, "ESRCH");
  }
}

/** Looks often for a job with two workers. Gives a function that ends the watch with those found. */
function watchForTwins(server) {
  const twins = [];
  const timer = setInterval(() => {
    const workers = server.workers();
    if (new Set(workers.map(({ id }) => id)).size === workers.length) return;
    // A scan takes time, and may have met a worker and then its successor.
    const still = server.workers().filter(({ pid }) => workers.some((seen) => seen.pid === pid));
    if (new Set(still.map(({ id }) => id)).size < still.length) twins.push(still);
  }, 25).unref();
  return () => {
    clearInterval(timer);
    return twins;
  };
}

test(`after ${KILLS} kills, every accepted job has the results of an unbroken run`, async (t) => {
  const spec = band({
    steps: process.env.IPD_SANITIZER === "address" ? 500 : 5000,
    samples: 250,
    frames: 5,
  });
  const began = performance.now();
  const unbroken = await run(spec);
  const runTime = performance.now() - began;

  const server = await serve(t, { cores: CORES, args: ["--checkpoint-every", runTime / 8000] });
  const random = seededRandom(SEED);
  const endWatch = watchForTwins(server);
  const accepted = [];
  const submit = async () => accepted.push((await server.submit(spec)).id);

  for (let kill = 0; kill < KILLS; kill++) {
    const { queued, running } = (await server.get("/status")).json.jobs;
    for (let jobs = queued + running; jobs < CORES; jobs++) await submit();
    await sleep(random() * runTime);

    const target = ["worker", "daemon", "both"][kill % 3];
    // A submission races some of the kills. It may be cut off, but a 201 is a promise.
    const race =
      random() < 0.3 && submit().catch((error) => assert.match(error.code, /^E(CONN|PIPE)/));
    await sleep(random() * 20);
    const workers = server.workers();
    const victim = workers[Math.floor(random() * workers.length)];
    if (target !== "daemon" && victim) killIfAlive(victim.pid);
    if (target !== "worker") await server.kill();
    await race;
    if (target !== "worker") await server.start();
  }

  for (const id of accepted) {
    await server.waitFor(id, "finished");
    for (const name of ["series.csv", "frames.pvd", "frames/points_000003.vtp"]) {
      const [got, expected] = [server.folder(id), unbroken.folder].map((at) =>
        readFileSync(join(at, name)),
      );
      assert.ok(got.equals(expected), `${name} of job ${id} differs`);
    }
  }
  assert.deepEqual(endWatch(), []);
  await server.stop();
  assert.equal(
    await execute("sqlite3", join(server.data, "ipd.db"), "PRAGMA integrity_check"),
    "ok\n",
  );
  t.diagnostic(`${accepted.length} jobs, seed ${SEED}`);
});
