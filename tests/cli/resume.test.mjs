// However a run is cut short, resuming it gives the bytes of an unbroken one.
import assert from "node:assert/strict";
import {
  cpSync,
  existsSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { ipd, readJson, run, scratch, seededRandom, startRun, until } from "../support/ipd.mjs";
import { assertSameResults, hashes, suddenBlow, tearingBand } from "./jobs.mjs";

const LATEST = "checkpoints/latest.checkpoint";
const PREVIOUS = "checkpoints/previous.checkpoint";
const RESUME = ["--resume"];
/** A checkpoint after every step. Waiting on the disk, the run cannot outpace a test. */
const SAVING = ["--resume", "--checkpoint-every", "1e-9"];

const spec = tearingBand();
const unbroken = await run(spec);

const seriesOf = (folder) => readFileSync(join(folder, "series.csv"), "utf8");
const stepsOf = (folder) =>
  existsSync(join(folder, "progress.json")) ? readJson(folder, "progress.json").steps : 0;

async function interrupt(folder, signal, step, job = spec) {
  const { child, done } = startRun(job, folder, { args: SAVING });
  await until(() => stepsOf(folder) >= step, `step ${step}`);
  child.kill(signal);
  return done;
}

async function assertResumes(folder, message, options) {
  const { stderr, summary } = await run(spec, { folder, args: RESUME, ...options });
  assert.match(stderr, message);
  assert.equal(summary.steps, unbroken.summary.steps);
  assertSameResults(folder, unbroken.folder);
}

/** A stopped run with both its checkpoints, to be copied and harmed. */
const stopped = scratch();
await interrupt(stopped, "SIGTERM", 80);
const stoppedAt = readJson(stopped, "summary.json").steps;

function copyOfStopped() {
  const folder = scratch();
  cpSync(stopped, folder, { recursive: true });
  return folder;
}

function edit(path, change) {
  const bytes = readFileSync(path);
  change(bytes);
  writeFileSync(path, bytes);
}

const flipMiddle = (bytes) => {
  bytes[bytes.length >> 1] ^= 1;
};

async function assertRefusedUntouched(folder, message, options) {
  const before = hashes(folder);
  const { status, stderr } = await startRun(spec, folder, { args: RESUME, ...options }).done;
  assert.equal(status, 2);
  assert.match(stderr, message);
  assert.deepEqual(hashes(folder), before);
}

for (const signal of ["SIGTERM", "SIGINT", "SIGUSR1"]) {
  test(`${signal} saves the run, which goes on from that step`, async () => {
    const folder = scratch();
    const { status, stderr } = await interrupt(folder, signal, 10);
    assert.equal(status, 3, stderr);
    const { status: word, cause, steps } = readJson(folder, "summary.json");
    assert.deepEqual([word, cause], ["stopped", "stopped"]);
    await assertResumes(folder, new RegExp(`Resuming from step ${steps},`));
  });
}

test("the time limit stops a run, and may differ when it is resumed", async () => {
  const set = { "resources.time_limit": 1e-6, name: "another name" };
  const { folder, summary } = await run(spec, { set, status: 3 });
  assert.deepEqual([summary.status, summary.cause, summary.steps], ["stopped", "time_limit", 1]);
  await assertResumes(folder, /Resuming from step 1,/);
});

test("a resumed run takes back rows and frames that were waiting in its checkpoint", async () => {
  const [whole, folder] = [await run(suddenBlow()), scratch()];
  await interrupt(folder, "SIGKILL", 182, suddenBlow());
  await run(suddenBlow(), { folder, args: RESUME });
  assertSameResults(folder, whole.folder);
});

test("kills at seeded moments lose nothing, and the series never shrinks", async () => {
  const random = seededRandom(4);
  const folder = scratch();
  const args = [...RESUME, "--checkpoint-every", "0.002"];
  let [seen, kills] = ["", 0];
  for (let round = 0; ; round++) {
    const before = stepsOf(folder);
    const { child, done } = startRun(spec, folder, { args, threads: 1 + (round % 2) });
    // Every third kill falls in the start-up. The others wait for headway, so that the run ends.
    if (round % 3) await until(() => stepsOf(folder) > before || child.exitCode !== null, "a step");
    await sleep(40 * random());
    child.kill("SIGKILL");
    const { status, signal, stderr } = await done;
    assert.doesNotMatch(stderr, /passed over|replaced/);
    const series = existsSync(join(folder, "series.csv")) ? seriesOf(folder) : "";
    assert.ok(series.startsWith(seen) && seriesOf(unbroken.folder).startsWith(series));
    seen = series;
    if (!signal) assert.equal(status, 0, stderr);
    if (!signal || ++kills === 30) break;
  }
  assert.ok(kills > 0);
  await assertResumes(folder, /./);
});

test("a damaged checkpoint falls back to the one before", async () => {
  const folder = copyOfStopped();
  edit(join(folder, LATEST), flipMiddle);
  await assertResumes(
    folder,
    new RegExp(`latest.* is damaged.*\nResuming from step ${stoppedAt - 1},`),
  );
});

test("two damaged checkpoints fall back to the start", async () => {
  const folder = copyOfStopped();
  truncateSync(join(folder, LATEST), 0);
  truncateSync(join(folder, PREVIOUS), statSync(join(folder, PREVIOUS)).size - 1);
  await assertResumes(folder, /previous.* is damaged.*\nResuming from step 0/);
});

test("lost or damaged results are computed again", async () => {
  const harms = [
    (folder) => edit(join(folder, "series.csv"), flipMiddle),
    (folder) => rmSync(join(folder, "series.csv")),
    (folder) => rmSync(join(folder, "frames"), { recursive: true }),
  ];
  for (const harm of harms) {
    const folder = copyOfStopped();
    harm(folder);
    await assertResumes(folder, /missing or damaged/);
  }
});

test("a checkpoint or a folder from a newer version is refused untouched", async () => {
  const folder = copyOfStopped();
  edit(join(folder, LATEST), (bytes) => {
    bytes.writeUInt32LE(2, 8);
    // A gzip member ends with the CRC-32 of its data, and their length.
    gzipSync(bytes.subarray(0, 12)).subarray(-8, -4).copy(bytes, 12);
  });
  await assertRefusedUntouched(folder, /latest.checkpoint was written by a newer version/);
  writeFileSync(join(folder, "folder.json"), '{"format": 2}');
  await assertRefusedUntouched(folder, /newer version.*format is 2/);
});

test("another spec cannot resume a run, but the folder's own can", async () => {
  const folder = copyOfStopped();
  await assertRefusedUntouched(folder, /different spec/, { set: { "fluid.viscosity": 0.02 } });
  const { status, stderr } = await ipd([
    "run",
    join(folder, "spec.json"),
    "--out",
    folder,
    ...RESUME,
  ]);
  assert.equal(status, 0, stderr);
  assertSameResults(folder, unbroken.folder);
});

test("a run to which an earlier release gave another fingerprint is still resumed", async () => {
  const folder = copyOfStopped();
  writeFileSync(
    join(folder, "folder.json"),
    JSON.stringify({ format: 1, fingerprint: "0".repeat(32) }),
  );
  const { stderr } = await run(spec, { folder, args: RESUME });
  assert.match(stderr, /belongs to another job/);
  assert.equal(seriesOf(folder), seriesOf(unbroken.folder));
});

test("--resume starts in a folder with no run, and leaves a finished one as it is", async () => {
  const folder = scratch();
  writeFileSync(join(folder, "log.txt"), "");
  await run(spec, { folder, args: RESUME });
  const before = hashes(folder);
  assert.match((await run(spec, { folder, args: RESUME })).stderr, /already finished/);
  assert.deepEqual(hashes(folder), before);
});

test("a folder never has two workers", async () => {
  const folder = scratch();
  const first = startRun(spec, folder, { args: SAVING });
  await until(() => stepsOf(folder) > 0, "the first worker");
  first.child.kill("SIGSTOP");
  for (const args of [RESUME, ["--force"]]) {
    const { status, stderr } = await startRun(spec, folder, { args }).done;
    assert.equal(status, 2);
    assert.match(stderr, new RegExp(`in use .*process ${first.child.pid}`));
  }
  first.child.kill("SIGKILL");
  await first.done;
  await assertResumes(folder, /Resuming/);
});

test("a disk that fills at any kind of file stops the run, and making room mends it", async () => {
  const sizeOf = (name) => statSync(join(unbroken.folder, name)).size;
  const cases = [
    ["folder.json", 10, RESUME],
    ["spec.json", sizeOf("spec.json") - 1, RESUME],
    ["pending", sizeOf("frames/points_000008.vtp") - 1, RESUME],
    ["series.csv", sizeOf("series.csv") - 1000, RESUME],
    ["checkpoint", sizeOf("series.csv"), SAVING],
  ];
  for (const [file, limit, args] of cases) {
    const folder = scratch();
    const wrapper = ["prlimit", `--fsize=${limit}`];
    const { status, stderr } = await startRun(spec, folder, { args, wrapper }).done;
    assert.equal(status, 3, stderr);
    assert.match(stderr, new RegExp(`disk is full: cannot write \\S*${file}: `));
    if (limit > sizeOf("spec.json")) {
      assert.equal(readJson(folder, "summary.json").cause, "disk_full");
      assert.ok(seriesOf(folder).endsWith("\n"));
    }
    await assertResumes(folder, /./);
  }
});

test("a run stopped on three threads goes on with one", async () => {
  const fine = { ...spec, domain: { ...spec.domain, cells: 200 } };
  const folder = scratch();
  const { child, done } = startRun(fine, folder, { args: SAVING, threads: 3 });
  await until(() => stepsOf(folder) >= 5, "step 5");
  child.kill("SIGTERM");
  assert.equal((await done).status, 3);
  await run(fine, { folder, args: RESUME });
  assertSameResults(folder, (await run(fine)).folder);
});
