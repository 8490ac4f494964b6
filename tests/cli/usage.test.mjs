// Arguments, messages and exit statuses.
import assert from "node:assert/strict";
import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { IPD, ipd, ROOT, readJson, run, scratch, settings, startRun } from "../support/ipd.mjs";
import { assertSameResults, hashes, savedCloudJob, tearingBand } from "./jobs.mjs";

const BRIEF = { "time.end": 0.002 };
const check = (spec, ...args) => ipd(["check", "-", ...args], { input: JSON.stringify(spec) });

test("--version names the release, and --help every command", async () => {
  assert.match((await ipd(["--version"])).stdout, /^ipd \d+\.\d+\.\d+\n$/);
  const { status, stdout } = await ipd(["--help"]);
  assert.equal(status, 0);
  for (const command of ["run", "check"]) assert.match(stdout, new RegExp(`^  ${command} `, "m"));
});

test("the manual has every option that a command's help has", async () => {
  const manual = readFileSync(join(ROOT, "docs/cli.md"), "utf8");
  for (const command of ["run", "check", "submit", "jobs", "fetch"]) {
    const { status, stdout } = await ipd([command, "--help"]);
    assert.equal(status, 0);
    for (const [option] of stdout.matchAll(/--[a-z-]+/g))
      assert.ok(manual.includes(option), option);
  }
});

test("bad usage exits with 2 and names the cause", async () => {
  const cases = [
    [[], /Usage: ipd COMMAND/],
    [["rnu"], /unknown command "rnu"/],
    [["run"], /argument is missing/],
    [["run", "a.json"], /--out DIR is missing/],
    [["run", "a.json", "--out"], /--out needs its DIR/],
    [["run", "a.json", "--out", "--resume"], /--out needs its DIR/],
    [["run", "a.json", "b.json", "--out", "x"], /unexpected argument "b.json"/],
    [["run", "a.json", "--out=x", "--thread", "2"], /unknown option --thread/],
    [["run", "a.json", "--out=x", "--threads", "0"], /--threads is "0"/],
    [["run", "a.json", "--out=x", "--threads=2x"], /--threads is "2x"/],
    [["run", "a.json", "--out=x", "--checkpoint-every=nan"], /above 0/],
    [["run", "a.json", "--out=x", "--resume=yes"], /takes no value/],
    [["run", "a.json", "--out=x", "--resume", "--force"], /give one/],
    [["check", "absent.json"], /absent.json: No such file/],
    [["check", "."], /Is a directory/],
  ];
  const cwd = scratch();
  for (const [args, message] of cases) {
    const { status, stdout, stderr } = await ipd(args, { cwd });
    assert.deepEqual([status, stdout], [2, ""], args.join(" "));
    assert.match(stderr, message);
  }
  assert.deepEqual(readdirSync(cwd), []);
});

test("check prints what a job will take, after its settings", async () => {
  const { status, stdout } = await check(tearingBand(), "--set", "domain.cells=80");
  assert.equal(status, 0);
  assert.match(stdout, /^cells +3200$/m);
  // Half a cell apart, ends included, over 0.1 by 1.
  assert.match(stdout, new RegExp(`^points +${9 * 81}$`, "m"));
  for (const word of ["steps", "memory", "time"])
    assert.match(stdout, new RegExp(`^${word} +\\d`, "m"));
});

test("check, run and check --json give all faults in the same words", async () => {
  const set = { "fluid.density": -1, "bodies.0.horizn": 3 };
  const folder = join(scratch(), "out");
  const asJson = await check(tearingBand(), "--json", ...settings(set));
  const { status, errors, warnings } = JSON.parse(asJson.stdout);
  assert.deepEqual([asJson.status, status, warnings], [2, "bad_spec", []]);
  assert.deepEqual(errors.map(({ pointer }) => pointer).sort(), [
    "/bodies/0/horizn",
    "/fluid/density",
  ]);

  const lines = errors.map(({ pointer, detail }) => `${pointer}: ${detail}\n`).join("");
  const checked = await check(tearingBand(), ...settings(set));
  const ran = await startRun(tearingBand(), folder, { set }).done;
  assert.deepEqual([checked.status, checked.stderr], [2, lines]);
  assert.deepEqual([ran.status, ran.stderr], [2, lines]);
  assert.ok(!existsSync(folder));
});

test("a syntax error has its line and column", async () => {
  const { status, stderr } = await ipd(["check", "-"], { input: '{\n  "name" "x"\n}' });
  assert.equal(status, 2);
  assert.match(stderr, /^line 2, column \d+: /);
});

test("check --json gives the estimate, the full spec, warnings and a preview", async () => {
  const args = ["--json", "--preview", "50", "--set", "bodies.0.horizon=2.015"];
  const answer = JSON.parse((await check(tearingBand(), ...args)).stdout);
  assert.deepEqual([answer.status, answer.errors, answer.estimate.cells], ["ok", [], 800]);
  assert.deepEqual(answer.spec.domain.origin, [0, 0]);
  assert.ok(answer.warnings.some(({ pointer }) => pointer === "/bodies/0/horizon"));
  assert.equal(answer.preview.bodies[0].name, "band");
});

test("--memory refuses a job that needs more", async () => {
  const { status, stderr } = await check(tearingBand(), "--memory", "1000");
  assert.equal(status, 2);
  assert.match(stderr, /too large/);
});

test("--isa chooses the kernels, and an unknown one is refused", async () => {
  const { summary } = await run(tearingBand(), { set: BRIEF, args: ["--isa", "plain"] });
  assert.equal(summary.instruction_set, "plain");
  const refused = await startRun(tearingBand(), scratch(), { args: ["--isa", "mmx"] }).done;
  assert.equal(refused.status, 2);
  assert.match(refused.stderr, /"mmx".*avx2/);
});

test("a run is replaced only with --force, and other files stay", async () => {
  const folder = join(scratch(), "deep/er");
  await run(tearingBand(), { folder, set: BRIEF });
  writeFileSync(join(folder, "frames/notes.txt"), "mine");
  const before = hashes(folder);
  const set = { ...BRIEF, "output.frames": 1 };

  const refused = await startRun(tearingBand(), folder, { set }).done;
  assert.equal(refused.status, 2);
  assert.match(refused.stderr, /already holds a run.*--resume.*--force/);
  assert.deepEqual(hashes(folder), before);

  await run(tearingBand(), { folder, set, args: ["--force"] });
  const fresh = await run(tearingBand(), { set });
  writeFileSync(join(fresh.folder, "frames/notes.txt"), "mine");
  assertSameResults(folder, fresh.folder);
});

test("a stranger's file with one of a run's names is not overwritten", async () => {
  const folder = scratch();
  writeFileSync(join(folder, "series.csv"), "mine");
  const { status, stderr } = await startRun(tearingBand(), folder, { args: ["--resume"] }).done;
  assert.equal(status, 2);
  assert.match(stderr, /already has a series.csv/);
  assert.deepEqual(readdirSync(folder), ["series.csv"]);

  const intoFile = await startRun(tearingBand(), join(folder, "series.csv")).done;
  assert.equal(intoFile.status, 2);
  assert.match(intoFile.stderr, /Not a directory/);
});

test("a mesh is found beside its spec or among uploads, and the folder runs by itself", async () => {
  const { home, path, spec } = savedCloudJob();
  const [first, again] = [scratch(), scratch()];
  for (const [from, folder] of [
    [path, first],
    [join(first, "spec.json"), again],
  ]) {
    const { status, stderr } = await ipd(["run", from, "--out", folder, "--threads", 1]);
    assert.equal(status, 0, stderr);
  }
  assert.match(readJson(first, "spec.json").bodies[0].shape.path, /^files\/\w+\.csv$/);
  assertSameResults(again, first);

  const [uploads, file] = [scratch(), "a".repeat(64)];
  copyFileSync(join(home, "meshes/cloud.csv"), join(uploads, file));
  const set = { "bodies.0.shape": { type: "file", file } };
  const uploaded = await run(spec, { set, args: ["--files", uploads] });
  assert.equal(hashes(uploaded.folder)["series.csv"], hashes(first)["series.csv"]);
  const forbidden = await ipd(["check", path, "--files", uploads]);
  assert.equal(forbidden.status, 2);
  assert.match(forbidden.stderr, /^\/bodies\/0\/shape\/path: /);
});

test("a run is not resumed with a mesh that has changed", async () => {
  const { home, path } = savedCloudJob();
  const command = ["run", path, "--out", scratch(), "--resume", "--set=resources.time_limit=1e-6"];
  assert.equal((await ipd(command)).status, 3);
  writeFileSync(join(home, "meshes/cloud.csv"), "0.975,0.4,0.000625\n", { flag: "a" });
  const { status, stderr } = await ipd(command);
  assert.equal(status, 2);
  assert.match(stderr, /different spec/);
});

test("only a terminal gets a progress bar", async () => {
  const { stderr } = await run(tearingBand(), { set: BRIEF });
  assert.doesNotMatch(stderr, /\r/);

  const env = { PROGRAM: IPD, COMMAND: '"$PROGRAM" run job.json --out out --threads 1' };
  const wrapper = ["sh", "-c", 'exec script -qec "$COMMAND" /dev/null'];
  const { stdout } = await ipd([], { cwd: savedCloudJob().home, wrapper, env });
  assert.match(stdout, /\r\[[#.]+\] +\d+%/);
});
