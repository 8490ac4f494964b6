// Runs jobs through the command line, as a user would, and reads what they cost.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const built = (path) => resolve(process.env.BUILD ?? "build", path);

export const scratch = mkdtempSync(join(tmpdir(), "ipd-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

function call(program, args, options) {
  const result = spawnSync(program, args, { encoding: "utf8", ...options });
  if (result.status !== 0) throw result.error ?? new Error(result.stderr.trim() || result.signal);
  return result.stdout;
}

const ipd = (args, { spec, program = "ipd" }) =>
  call(built(program), args, { input: JSON.stringify(spec) });

/** Seconds. */
export const yardstick = () => 1e-9 * Number(call(built("tests/bench/yardstick"), []));

export const estimate = (job) => JSON.parse(ipd(["check", "-", "--json"], job)).estimate;

function readColumns(path) {
  const [names, ...rows] = readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return Object.fromEntries(names.map((name, i) => [name, rows.map((row) => Number(row[i]))]));
}

/** The job's summary, with its series and the seconds of one step, of set-up and of all. */
export function run(job) {
  const folder = join(scratch, "job");
  const options = ["--threads", String(job.threads ?? 1), ...(job.isa ? ["--isa", job.isa] : [])];
  const start = performance.now();
  const printed = ipd(["run", "-", "--out", folder, "--force", ...options], job);
  const elapsed = (performance.now() - start) / 1000;

  const summary = JSON.parse(readFileSync(join(folder, "summary.json"), "utf8"));
  const { step_seconds, output_seconds, checkpoint_seconds, steps_taken } = summary;
  return {
    ...summary,
    printed,
    series: readColumns(join(folder, "series.csv")),
    elapsed,
    perStep: step_seconds / steps_taken,
    setUp: elapsed - step_seconds - output_seconds - checkpoint_seconds,
  };
}

const finished = new Map();

/** As `run`, but a long job that several sections need is run only once. */
export function runOnce(job) {
  if (!finished.has(job)) finished.set(job, run(job));
  return finished.get(job);
}

/** The fastest run of each job. They take turns, so that a slow spell falls on all alike. */
export function fastest(jobs, rounds = 3) {
  const best = jobs.map(run);
  for (let round = 1; round < rounds; round++) {
    jobs.map(run).forEach((result, i) => {
      if (result.perStep < best[i].perStep) best[i] = result;
    });
  }
  return best;
}
