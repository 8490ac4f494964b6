// Driving the command line, and reading what it writes.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const IPD = resolve(process.env.IPD ?? join(ROOT, "build/ipd"));

const scratchRoot = mkdtempSync(join(tmpdir(), "ipd-"));
const children = new Set();
process.on("exit", () => {
  for (const child of children) child.kill("SIGKILL");
  rmSync(scratchRoot, { recursive: true, force: true });
});

/** A new, empty folder that is removed when the tests end. */
export const scratch = () => mkdtempSync(join(scratchRoot, "t"));

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

export const example = (name) => readJson(ROOT, "schema/examples", `${name}.json`);

/**
 * Starts ipd, or a `wrapper` command that is given it. `output` grows as it prints, and `done`
 * resolves to {status, signal, stdout, stderr}.
 */
export function start(args, { input = "", env, cwd, wrapper = [], program = IPD } = {}) {
  const [command, ...words] = [...wrapper, program, ...args.map(String)];
  // Threads that spin while they wait would crawl beside the other tests.
  const environment = { OMP_WAIT_POLICY: "passive", ...process.env, ...env };
  const child = spawn(command, words, { env: environment, cwd });
  children.add(child);
  const output = { stdout: "", stderr: "" };
  for (const name of Object.keys(output)) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  // A command that refuses its arguments exits without reading its input.
  child.stdin.on("error", () => {}).end(input);
  const done = new Promise((settle, fail) => {
    child.on("error", fail).on("close", (status, signal) => {
      children.delete(child);
      settle({ status, signal, ...output });
    });
  });
  return { child, output, done };
}

/** Runs ipd to its end. */
export const ipd = (args, options) => start(args, options).done;

/** Turns {"domain.cells": 32} into ["--set", "domain.cells=32"]. */
export const settings = (values) =>
  Object.entries(values).flatMap(([path, value]) => ["--set", `${path}=${JSON.stringify(value)}`]);

/** Starts `ipd run` on a spec object. Options: `set`, `threads`, `args`, and those of start(). */
export function startRun(spec, folder, { set = {}, threads = 1, args = [], ...options } = {}) {
  const words = ["run", "-", "--out", folder, "--threads", threads, ...settings(set), ...args];
  return start(words, { input: JSON.stringify(spec), ...options });
}

/** Runs a spec in a new folder, insists on `status`, and gives {folder, series, summary, stderr}. */
export async function run(spec, { status = 0, folder = scratch(), ...options } = {}) {
  const result = await startRun(spec, folder, options).done;
  assert.equal(result.status, status, result.stderr);
  const summary = readJson(folder, "summary.json");
  return { folder, series: readSeries(folder), summary, stderr: result.stderr };
}

/** A series as an object of columns, in their order: series["tip.ux"].at(-1). */
export function parseSeries(text) {
  const [header, ...lines] = text.trimEnd().split("\n");
  const unquote = (name) => name.replace(/^"(.*)"$/, "$1").replaceAll('""', '"');
  const rows = lines.map((line) => line.split(",").map(Number));
  return Object.fromEntries(
    header.split(",").map((name, column) => [unquote(name), rows.map((row) => row[column])]),
  );
}

export const readSeries = (folder) => parseSeries(readFileSync(join(folder, "series.csv"), "utf8"));

/** Polls until `probe` gives something truthy, and returns that. */
export async function until(probe, what, seconds = 120) {
  for (const deadline = Date.now() + 1000 * seconds; Date.now() < deadline; await sleep(2)) {
    const value = await probe();
    if (value) return value;
  }
  assert.fail(`timed out waiting for ${what}`);
}

/** A function that gives a seeded sequence of numbers from 0 up to 1. */
export function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
