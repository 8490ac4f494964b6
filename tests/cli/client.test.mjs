// ipd submit, jobs and fetch, against a real service.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { after, test } from "node:test";
import { ipd, scratch, settings, start, until } from "../support/ipd.mjs";
import { startServer } from "../support/server.mjs";
import { hashes, savedCloudJob, tearingBand } from "./jobs.mjs";

const server = await startServer();
server.token = await server.addToken("ada");
after(() => server.stop());

const env = { IPD_SERVER: server.url, IPD_TOKEN: server.token };
const input = JSON.stringify(tearingBand());
const client = (args, options) => ipd(args, { env, input, ...options });

async function submit(set, ...args) {
  const { status, stdout, stderr } = await client(["submit", "-", ...settings(set), ...args]);
  assert.equal(status, 0, stderr);
  assert.match(stdout, /^\d+\n$/);
  return Number(stdout);
}

test("a job with a mesh is submitted, followed and fetched, and gives what a local run gives", async () => {
  const { path } = savedCloudJob();
  const set = settings({ "fluid.viscosity": 0.1 });
  const submitted = await client(["submit", path, "--follow", ...set]);
  assert.equal(submitted.status, 0, submitted.stderr);
  assert.match(submitted.stderr, /Uploading meshes\/cloud.csv\n.*job \d+ finished/s);

  const [id, cwd] = [submitted.stdout.trim(), scratch()];
  const fetched = await client(["fetch", id], { cwd });
  assert.deepEqual([fetched.status, fetched.stdout], [0, `job-${id}.tar.gz\n`]);
  execFileSync("tar", ["xzf", `job-${id}.tar.gz`], { cwd });
  const unpacked = join(cwd, `job-${id}`);
  for (const words of [[path, ...set], [join(unpacked, "spec.json")]]) {
    const folder = scratch();
    assert.equal((await ipd(["run", ...words, "--out", folder])).status, 0);
    assert.equal(hashes(folder)["series.csv"], hashes(unpacked)["series.csv"]);
  }
});

test("only the client loads libcurl", async () => {
  const loads = async (...words) =>
    (await client(words, { env: { ...env, LD_DEBUG: "files" } })).stderr.includes("libcurl.so");
  assert.deepEqual([await loads("check", "-"), await loads("jobs")], [false, true]);
});

test("a spec is taken as people save it", async () => {
  const saved = `\ufeff// A note\r\n${JSON.stringify({ ...tearingBand(), name: "Härte" })}`;
  const { stdout, stderr } = await client(["submit", "-"], {
    input: Buffer.from(saved, "utf16le"),
  });
  assert.equal((await server.job(Number(stdout))).name, "Härte", stderr);
});

test("faults read as they do from ipd check", async () => {
  const cases = [
    { args: settings({ "fluid.density": -1, "bodies.0.horizn": 3 }) },
    { args: ["--set", "no-value"] },
    { args: [], input: '{"name" 1}' },
  ];
  for (const { args, ...options } of cases) {
    const [remote, local] = await Promise.all(
      ["submit", "check"].map((verb) => client([verb, "-", ...args], options)),
    );
    assert.deepEqual([remote.status, remote.stdout, remote.stderr], [2, "", local.stderr]);
  }
});

test("a missing mesh is named", async () => {
  const { home, path } = savedCloudJob();
  rmSync(join(home, "meshes/cloud.csv"));
  const { status, stderr } = await client(["submit", path]);
  assert.equal(status, 2);
  assert.match(stderr, /meshes\/cloud.csv: No such file/);
});

test("following a job that fails exits with 1 and its reason", async () => {
  const set = settings({ "time.step": 0.01, "time.end": 10, "bodies.0.failure": null });
  const { status, stdout, stderr } = await client(["submit", "-", "--follow", ...set]);
  assert.equal(status, 1);
  assert.ok(stderr.includes((await server.job(Number(stdout))).error), stderr);
});

test("following outlasts a restart of the service, and ends with a cancel", async () => {
  const endless = settings({ "time.end": 1e4, "bodies.0.failure": null });
  const { output, done } = start(["submit", "-", "--follow", ...endless], { env, input });
  await until(() => output.stderr.includes("running"), "the job to run");
  await server.stop();
  await until(() => output.stderr.includes("does not answer"), "the client to notice");
  await server.start();
  await server.post(`/jobs/${Number(output.stdout)}/cancel`);
  const { status, stderr } = await done;
  assert.equal(status, 1);
  assert.match(stderr, /job \d+ cancelled/);
});

test("jobs lists the newest first, and filters", async () => {
  const brief = { "time.end": 0.001, tags: ["a&b c"] };
  const first = await submit({ ...brief, name: "plain" });
  const second = await submit({ ...brief, name: "弁 100%s" }, "--follow");
  const { stdout } = await client(["jobs", "--tag", "a&b c"]);
  assert.deepEqual(
    stdout
      .trim()
      .split("\n")
      .map((line) => line.trim().split(/ {2,}/))
      .map((row) => [row[0], row[1], row[4], row[5]]),
    [
      ["ID", "STATE", "OWNER", "NAME"],
      [`${second}`, "finished", "ada", "弁 100%s"],
      [`${first}`, "finished", "ada", "plain"],
    ],
  );
  const newest = JSON.parse((await client(["jobs", "--json", "--limit", 1])).stdout);
  assert.deepEqual(
    newest.map(({ id }) => id),
    [second],
  );
  assert.equal((await client(["jobs", "--state", "done"])).status, 2);
});

test("fetch replaces a file only when forced, and leaves nothing after a failure", async () => {
  const [id, cwd] = [await submit({ "time.end": 0.001 }, "--follow"), scratch()];
  const missing = await client(["fetch", 9999], { cwd });
  assert.deepEqual([missing.status, readdirSync(cwd)], [2, []]);
  assert.match(missing.stderr, /no job 9999/);
  assert.equal((await client(["fetch", "../1"], { cwd })).status, 2);

  writeFileSync(join(cwd, "mine"), "");
  assert.equal((await client(["fetch", id, "--out", "mine"], { cwd })).status, 2);
  assert.equal((await client(["fetch", id, "--out", "mine", "--force"], { cwd })).status, 0);
  assert.match(execFileSync("tar", ["tzf", "mine"], { cwd }).toString(), /series\.csv/);
});

test("a wrong token, a stranger, a cut reply and no service are each told apart", async () => {
  const stranger = createServer((request, reply) => {
    if (request.url.endsWith("/archive")) reply.write("half", () => reply.destroy());
    else reply.end("<html>");
  });
  await new Promise((listening) => stranger.listen(0, "127.0.0.1", listening));
  const elsewhere = ["--server", `127.0.0.1:${stranger.address().port}/`];
  const cwd = scratch();
  const outcomes = [
    [await client(["jobs"], { env: { ...env, IPD_TOKEN: "" } }), /401.*IPD_TOKEN/],
    [await client(["jobs", ...elsewhere]), /not as an ipd service would/],
    [await client(["fetch", 1, ...elsewhere], { cwd }), /partial/],
  ];
  await new Promise((closed) => stranger.close(closed));
  outcomes.push([await client(["jobs", ...elsewhere]), /127.0.0.1:\d+: .*connect/]);
  for (const [{ status, stderr }, message] of outcomes) {
    assert.equal(status, 1);
    assert.match(stderr, message);
  }
  assert.deepEqual(readdirSync(cwd), []);
});
