// The service under load: 10,000 jobs in its history, 200 gzipped live streams, and a worker on
// every core. One client lists and submits in turn, for several rounds. Prints the latencies and
// the daemon's memory, and exits with 1 if a target is missed.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { Agent } from "node:http";
import { availableParallelism, cpus, loadavg } from "node:os";
import { join } from "node:path";
import { band, execute, occupy } from "../api/support.mjs";
import { example, until } from "../support/ipd.mjs";
import { API, startServer } from "../support/server.mjs";

const HISTORY = 10000;
const STREAMS = 200;
const ROUNDS = 5;
const REQUESTS_A_ROUND = 200;
const TARGET = { milliseconds: 50, megabytes: 100, growth: 0.1 };

const SPEC = example("band-rupture");
const REQUESTS = {
  "list 50": ["GET", "/jobs"],
  "list by state, deep": ["GET", `/jobs?state=finished&cursor=${HISTORY / 10}`],
  "search, no match": ["GET", "/jobs?q=aneurysm"],
  "submit band-rupture": ["POST", "/jobs", SPEC],
};

/** Runs one job, and copies its rows until the history is full. */
async function fillHistory(server) {
  await server.run(band({ description: SPEC.description }));
  await server.stop();
  const copy = (table, key) => `
    CREATE TEMP TABLE copies AS SELECT ${table}.* FROM ${table}, generate_series(2, ${HISTORY});
    UPDATE copies SET ${key} = rowid + 1;
    INSERT INTO ${table} SELECT * FROM copies;
    DROP TABLE copies;`;
  await execute(
    "sqlite3",
    join(server.data, "ipd.db"),
    copy("jobs", "id"),
    copy("job_texts", "job"),
  );
  await server.start();
}

async function openStreams(server, jobs) {
  const targets = Array.from({ length: STREAMS }, (_, i) => {
    const path = `/jobs/${jobs[i % jobs.length].id}/series?follow=true`;
    return ["--output", "/dev/null", server.url + API + path];
  });
  const parallel = ["--parallel", "--parallel-immediate", "--parallel-max", STREAMS];
  const curl = spawn("curl", [
    "--no-progress-meter",
    "--compressed",
    ...parallel,
    ...targets.flat(),
  ]);
  process.on("exit", () => curl.kill());
  await until(() => allStreamsAreOpen(server), "the streams");
  return curl;
}

async function allStreamsAreOpen(server) {
  const { lines } = await server.get("/metrics", { root: true });
  return lines.includes(`ipd_live_streams ${STREAMS}`);
}

function megabytes(server, field) {
  const status = readFileSync(`/proc/${server.pid}/status`, "utf8");
  return (1024 * Number(status.match(new RegExp(`${field}:\\s*(\\d+)`))[1])) / 1e6;
}

async function measureRound(server, agent, times) {
  const headers = { "accept-encoding": "gzip" };
  for (let i = 0; i < REQUESTS_A_ROUND; i++) {
    for (const [name, [method, path, body]] of Object.entries(REQUESTS)) {
      const began = performance.now();
      const reply = await server.request(method, path, { body, headers, agent });
      times[name].push(performance.now() - began);
      assert.ok(reply.status < 300, reply.text);
    }
  }
}

const percentile = (values, share) =>
  [...values].sort((a, b) => a - b)[Math.ceil(share * values.length) - 1];

function report(times, memory, peak) {
  console.log(`\n${"request".padEnd(22)} median    99th   worst (ms)`);
  for (const [name, values] of Object.entries(times)) {
    const cells = [0.5, 0.99, 1].map((share) => percentile(values, share).toFixed(1).padStart(7));
    console.log(`${name.padEnd(21)} ${cells.join(" ")}`);
  }
  const rounds = memory.map((value) => value.toFixed(1)).join(", ");
  console.log(`\ndaemon's memory after each round: ${rounds} MB; peak ${peak.toFixed(1)} MB`);

  // The first round fills the database's caches.
  const misses = Object.keys(times).filter(
    (name) => percentile(times[name], 0.99) >= TARGET.milliseconds,
  );
  if (peak >= TARGET.megabytes) misses.push("memory");
  if (memory.at(-1) > (1 + TARGET.growth) * memory[1]) misses.push("growth");
  console.log(misses.length ? `Missed: ${misses.join("; ")}.` : "Every target is met.");
  return misses.length === 0;
}

const cores = availableParallelism();
console.log(`${cores} cores of ${cpus()[0].model}; load average ${loadavg()[0]} at the start`);
const server = await startServer({ cores });
await fillHistory(server);
const jobs = await Promise.all(
  Array.from({ length: cores }, () => occupy(server, { samples: 1e5 })),
);
const curl = await openStreams(server, jobs);

const agent = new Agent({ keepAlive: true });
const times = Object.fromEntries(Object.keys(REQUESTS).map((name) => [name, []]));
const memory = [];
for (let round = 0; round < ROUNDS; round++) {
  await measureRound(server, agent, times);
  memory.push(megabytes(server, "VmRSS"));
}
assert.ok(await allStreamsAreOpen(server), "a stream was dropped");
const rows = (await server.get(`/jobs/${jobs[0].id}/series`)).lines.length;
const seconds = (Date.now() - Date.parse(jobs[0].started_at)) / 1000;
console.log(`${HISTORY} jobs; ${STREAMS} streams of ${(rows / seconds).toFixed(1)} rows a second`);
process.exitCode = report(times, memory, megabytes(server, "VmHWM")) ? 0 : 1;
curl.kill();
agent.destroy();
await server.stop();
