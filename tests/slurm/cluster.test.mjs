// The service on a real Slurm. The tests share one cluster, and run in order.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { assertDocumented } from "../api/contract.mjs";
import { band, endless, isUnderWay, occupy } from "../api/support.mjs";
import { run, scratch } from "../support/ipd.mjs";
import { startServer } from "../support/server.mjs";
import { Cluster } from "./cluster.mjs";

const cluster = new Cluster();
const servers = [];

async function serve(...args) {
  const shared = join(scratch(), "lab's 100%j");
  const words = ["--runner", "slurm", "--poll-every", 0.3, "--shared", shared, ...args];
  const options = { cores: 8, env: cluster.env, args: words, inspect: assertDocumented };
  servers.push(await startServer(options));
  return servers.at(-1);
}

const statesOf = async (server, id) => (await cluster.jobsOf(server, id)).map((job) => job.state);

function reach(server, id, ...states) {
  const probe = async () => String(await statesOf(server, id)) === String(states);
  return cluster.until(probe, `job ${id} to be ${states} in Slurm`);
}

/** Waits until a job has gone on from a checkpoint so many times, and is past the last of them. */
async function resumed(server, id, times = 1) {
  const steps = async () => {
    const log = (await server.get(`/jobs/${id}/log`)).text;
    return [...log.matchAll(/Resuming from step ([1-9]\d*)/g)][times - 1]?.[1];
  };
  const step = Number(await cluster.until(steps, `job ${id} to resume`, 120));
  await server.waitFor(id, (job) => isUnderWay(job) && job.steps > step);
  return step;
}

const seriesIn = (folder) => readFileSync(join(folder, "series.csv"), "utf8");

describe("ipd serve --runner slurm", () => {
  // Slurm's shortest time limit is a minute, so that job runs while the other tests do.
  let brief;
  before(async () => {
    await cluster.start();
    brief = await serve("--partition", "brief");
    await brief.submit(endless());
  });
  after(async () => {
    await Promise.all(servers.map((server) => server.stop())).finally(() => cluster.stop());
  });

  test("a study runs, streams, and gives the numbers of a local run", async () => {
    const server = await serve("--partition", "main", "--account", "lab");
    const spec = band({ name: "'; exit 1 #" });
    const vary = { "domain.cells": [16, 24], "resources.threads": [1, 2] };
    const { id, jobs } = await server.submitStudy(spec, vary);
    const streamed = await server.get(`/jobs/${jobs[0]}/series?follow=true`);
    assert.equal((await server.studyEnded(id)).state, "finished");

    const local = await run(spec);
    assert.equal(streamed.text, seriesIn(local.folder));
    const { rows } = (await server.get(`/studies/${id}/table?format=json`)).json;
    assert.equal(rows[0]["middle.ux"], local.series["middle.ux"].at(-1));
    const [{ number, ...asked }, ...others] = await cluster.jobsOf(server, jobs[1]);
    assert.deepEqual(asked, { state: "COMPLETED", cores: "2", partition: "main", account: "lab" });
    assert.deepEqual(others, [], `beside Slurm job ${number}`);
  });

  test("a cancel ends a running job and a pending one", async () => {
    const server = await serve();
    const running = await occupy(server);
    const pending = await server.submit(endless({ resources: { threads: 4 } }));
    await server.waitFor(pending.id, (job) => /PENDING/.test(job.note));
    for (const { id } of [pending, running]) {
      assert.equal((await server.post(`/jobs/${id}/cancel`)).json.state, "cancelled");
      await reach(server, id, "CANCELLED");
    }
  });

  test("a requeue, a warning and a pause each go on from a checkpoint, losing nothing", async () => {
    const server = await serve();
    const { id } = await occupy(server);
    const [{ number }] = await cluster.jobsOf(server, id);
    await cluster.command("scontrol", "requeue", number);
    await resumed(server, id);
    assert.deepEqual(await statesOf(server, id), ["RUNNING"]);

    await cluster.command("scancel", "--batch", "--signal=USR1", number);
    await resumed(server, id, 2);
    await server.post(`/jobs/${id}/pause`);
    await reach(server, id, "FAILED", "CANCELLED");
    await server.post(`/jobs/${id}/resume`);
    await resumed(server, id, 3);
    await server.post(`/jobs/${id}/cancel`);
    await reach(server, id, "FAILED", "CANCELLED", "CANCELLED");

    const rows = seriesIn(server.folder(id)).split("\n").slice(1, -1);
    const steps = rows.map((row) => Number(row.split(",")[1]));
    assert.deepEqual(
      steps,
      steps.map((_, i) => 100 * i),
    );
  });

  test("a daemon killed midway finds its jobs again, and submits none twice", async () => {
    const server = await serve();
    const long = await occupy(server);
    const { id, jobs } = await server.submitStudy(band(), { "fluid.density": [1, 2, 3, 4, 5] });
    await cluster.until(async () => (await statesOf(server, jobs[0])).length, "a submission");
    await server.kill();
    await reach(server, jobs[0], "COMPLETED");
    await server.start();
    assert.equal((await server.studyEnded(id)).state, "finished");
    for (const job of jobs) assert.deepEqual(await statesOf(server, job), ["COMPLETED"]);
    assert.deepEqual(await statesOf(server, long.id), ["RUNNING"]);
    await server.delete(`/jobs/${long.id}`);
  });

  test("a refusal shows Slurm's own words", async () => {
    const server = await serve("--partition", "absent");
    const { error } = await server.waitFor((await server.submit(band())).id, "failed");
    assert.match(error, /sbatch: error: invalid partition specified: absent/);
  });

  test("an unreachable controller delays a job, and fails none", async () => {
    const server = await serve();
    await cluster.stopController();
    const { id } = await server.submit(band());
    try {
      await server.waitFor(id, (job) => /Unable to contact slurm controller/.test(job.note));
    } finally {
      cluster.startController();
    }
    await server.waitFor(id, "finished");
    assert.deepEqual(await statesOf(server, id), ["COMPLETED"]);
  });

  test("a job that reaches the partition's time limit goes on from its checkpoint", async () => {
    await resumed(brief, 1);
    assert.deepEqual((await statesOf(brief, 1)).slice(0, 2), ["TIMEOUT", "RUNNING"]);
  });
});
