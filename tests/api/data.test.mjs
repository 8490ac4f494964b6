// The data folder across versions, and its backup.
import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { IPD, ipd, ROOT, readJson, scratch } from "../support/ipd.mjs";
import { band, execute, FIXTURE_TOKEN, FIXTURES, isUnderWay, occupy, serve } from "./support.mjs";

const MIGRATIONS = readdirSync(join(ROOT, "migrations"));
const sql = async (file, ...commands) => (await execute("sqlite3", file, ...commands)).trim();
const versionOf = async (file) => Number(await sql(file, "PRAGMA user_version"));

async function firstFormat(...commands) {
  const data = scratch();
  const first = `.read ${join(ROOT, "migrations", MIGRATIONS[0])}`;
  await sql(join(data, "ipd.db"), first, "PRAGMA user_version = 1", ...commands);
  return data;
}

test("migrations are numbered from 1 without a gap", () => {
  assert.deepEqual(
    MIGRATIONS.map((name) => Number.parseInt(name, 10)),
    MIGRATIONS.map((_, i) => i + 1),
  );
});

// A released fixture is a promise to users, and never changes. See make-fixture.mjs.
for (const name of readdirSync(FIXTURES)) {
  test(`${name} opens, and its unfinished jobs go on`, async (t) => {
    const [fixture, data] = [join(FIXTURES, name), scratch()];
    cpSync(fixture, data, { recursive: true });
    const server = await serve(t, { data, token: FIXTURE_TOKEN });

    const { state, owner, tags } = await server.job(1);
    assert.deepEqual([state, owner, tags], ["finished", "keeper", ["old"]]);
    const series = readFileSync(join(fixture, "jobs/1/series.csv"), "utf8");
    assert.equal((await server.get("/jobs/1/series")).text, series);
    assert.equal((await server.get("/jobs/1/frames/1")).status, 200);

    const { steps } = readJson(fixture, "jobs/2/summary.json");
    await server.waitFor(2, (job) => job.steps > steps);
    assert.match((await server.get("/jobs/2/log")).text, new RegExp(`step ${steps}\\b`));
    await server.post("/jobs/2/cancel");
    await server.post("/jobs/3/resume");
    await server.waitFor(3, "finished");
    assert.equal((await server.submit(band())).id, 4);
  });
}

test("an older database is backed up, and then migrated", async (t) => {
  const server = await serve(t, { data: await firstFormat() });
  await server.as(await server.addToken("ada")).run(band());
  await server.stop();
  const backups = readdirSync(join(server.data, "backups"));
  assert.equal(backups.length, 1);
  assert.equal(await versionOf(join(server.data, "backups", backups[0])), 1);
  assert.equal(await versionOf(join(server.data, "ipd.db")), MIGRATIONS.length);
});

test("no command migrates the database under an older daemon", async () => {
  const data = await firstFormat();
  const wrapper = ["flock", "--close", data]; // holds the folder as a daemon does
  for (const words of [
    ["token", "list"],
    ["backup", scratch()],
  ]) {
    const { status, stderr } = await ipd([...words, "--data", data], { wrapper });
    assert.equal(status, 2);
    assert.match(stderr, /older version of ipd is serving/);
    assert.equal(await versionOf(join(data, "ipd.db")), 1);
  }
  assert.equal((await ipd(["token", "list", "--data", data])).status, 0);
  assert.equal(await versionOf(join(data, "ipd.db")), MIGRATIONS.length);
});

test("specs are checked by the daemon's own build, after an upgrade has replaced it", async (t) => {
  const program = join(scratch(), "ipd");
  cpSync(IPD, program);
  const server = await serve(t, { program });
  rmSync(program);
  cpSync("/bin/false", program);
  assert.equal((await server.post("/check", band())).status, 200);
});

test("a migration that fails midway changes nothing", async () => {
  const data = await firstFormat("CREATE TABLE sessions (in_the_way)");
  const { status, stderr } = await ipd(["serve", "--listen", "127.0.0.1:0", "--data", data]);
  assert.equal(status, 1);
  assert.match(stderr, /sessions already exists/);
  assert.equal(await versionOf(join(data, "ipd.db")), 1);
  assert.equal(await sql(join(data, "ipd.db"), ".tables tokens"), "");
});

test("data from a newer version is refused untouched, by every command", async () => {
  const data = await firstFormat("PRAGMA journal_mode = WAL", "PRAGMA user_version = 9999");
  const before = readFileSync(join(data, "ipd.db"));
  for (const words of [
    ["serve", "--listen", "127.0.0.1:0"],
    ["token", "add", "ada"],
    ["backup", scratch()],
  ]) {
    const { status, stderr } = await ipd([...words, "--data", data]);
    assert.equal(status, 2);
    assert.match(stderr, /newer version of ipd: its format is 9999/);
    assert.deepEqual(readdirSync(data), ["ipd.db"]);
    assert.deepEqual(readFileSync(join(data, "ipd.db")), before);
  }
});

test("a backup taken while serving restores the history, tokens, uploads and work", async (t) => {
  const server = await serve(t, { args: ["--checkpoint-every", 0.05] });
  server.token = await server.addToken("ada");
  const finished = await server.run(band());
  const series = (await server.get(`/jobs/${finished.id}/series`)).text;
  const file = (await server.post("/files", "a mesh")).json.id;
  const running = await occupy(server);

  const target = join(scratch(), "backup");
  const backUp = () => ipd(["backup", target, "--data", server.data]);
  const [made] = await Promise.all([backUp(), server.submit(band()), server.addToken("bo")]);
  assert.equal(made.status, 0, made.stderr);
  assert.match((await backUp()).stderr, /exists already/);

  await server.stop();
  rmSync(server.data, { recursive: true });
  await execute("cp", "-a", target, server.data);
  await server.start();
  assert.deepEqual(await server.job(finished.id), finished);
  assert.equal((await server.get(`/jobs/${finished.id}/series`)).text, series);
  assert.equal((await server.get(`/files/${file}`)).text, "a mesh");
  assert.equal((await server.as(undefined).get("/jobs")).status, 401);
  await server.waitFor(running.id, (job) => isUnderWay(job) && job.eta_seconds !== null);
});
