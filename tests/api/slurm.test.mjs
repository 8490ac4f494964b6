// The Slurm runner against stand-in commands, which can fail in ways that a real cluster rarely
// does on demand. tests/slurm runs it against the real thing.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import { ipd, ROOT, scratch, until } from "../support/ipd.mjs";
import { band, endless, execute, serve } from "./support.mjs";

const UNREACHABLE = "echo 'error: Unable to contact slurm controller' >&2; exit 1";
const HANG = 'while [ -e "$command.hook" ]; do sleep 0.1; done';

class StandIn {
  folder = scratch();
  env = { CLUSTER: this.folder, PATH: `${this.folder}:${process.env.PATH}` };

  constructor() {
    fs.mkdirSync(this.#at("queue"));
    fs.writeFileSync(this.#at("calls"), "");
    for (const name of ["sbatch", "scancel", "scontrol", "sinfo", "squeue"]) {
      fs.symlinkSync(join(ROOT, "tests/api/slurm-stand-in.sh"), this.#at(name));
    }
  }

  #at = (name) => join(this.folder, name);
  #read = (name) => fs.readFileSync(this.#at(name), "utf8");

  #write(name, text) {
    fs.writeFileSync(this.#at("draft"), text);
    fs.renameSync(this.#at("draft"), this.#at(name));
  }

  hook = (command, script) => this.#write(`${command}.hook`, script);
  unhook = (command) => fs.rmSync(this.#at(`${command}.hook`));
  calls = (command) => this.#read("calls").split(`${command}\n`).length - 1;
  count = () => fs.readdirSync(this.#at("queue")).length;
  state = (id) => this.#read(`queue/${id}`).split("|")[1];

  setState(id, state) {
    this.#write(`queue/${id}`, this.#read(`queue/${id}`).replace(/\|\w+/, `|${state}`));
  }

  /** Gives sbatch's arguments, once it has accepted a job. */
  async accepted(id) {
    await until(() => fs.existsSync(this.#at(`queue/${id}`)), `Slurm job ${id}`);
    return this.#read(`arguments.${id}`).split("\0").slice(0, -1);
  }

  async complete(id) {
    const words = await this.accepted(id);
    await execute("sh", ...words.slice(words.findIndex((word) => !word.startsWith("--"))));
    this.setState(id, "COMPLETED");
  }

  /** Waits until the service has listed the queue afresh, and acted on it. */
  async rounds(count = 2) {
    const before = this.calls("squeue");
    await until(() => this.calls("squeue") >= before + count, "a listing of the queue");
  }
}

async function serveOn(t, args = []) {
  const cluster = new StandIn();
  const words = ["--runner", "slurm", "--poll-every", 0.1, ...args];
  return [await serve(t, { cores: 8, env: cluster.env, args: words }), cluster];
}

const hasNote = (pattern) => (job) => pattern.test(job.note);

describe("the Slurm runner", { concurrency: 3 }, () => {
  test("submits no second job when sbatch's answer is lost", async (t) => {
    const [server, cluster] = await serveOn(t);
    cluster.hook("sbatch", 'accept "$@"; echo "error: Socket timed out on send/recv" >&2; exit 1');
    const { id } = await server.submit(band());
    await server.waitFor(id, hasNote(/Slurm job 1 is PENDING/));
    await cluster.complete(1);
    assert.ok((await server.waitFor(id, "finished")).started_at, "though never seen running");
    assert.equal(cluster.calls("sbatch"), 1);
  });

  test("submits a job whose sbatch never got through before the daemon was killed", async (t) => {
    const [server, cluster] = await serveOn(t);
    cluster.hook("sbatch", HANG);
    const { id } = await server.submit(band());
    await until(() => cluster.calls("sbatch"), "sbatch");
    await server.kill();
    cluster.unhook("sbatch");
    await server.start();
    await cluster.complete(1);
    await server.waitFor(id, "finished");
    assert.equal(cluster.count(), 1);
  });

  test("waits out a limit on submissions", async (t) => {
    const [server, cluster] = await serveOn(t);
    cluster.hook("sbatch", "echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2; exit 1");
    const { id } = await server.submit(band());
    await server.waitFor(id, hasNote(/QOSMaxSubmit/));
    cluster.unhook("sbatch");
    await cluster.complete(1);
    await server.waitFor(id, "finished");
  });

  test("finds a job that Slurm took just before the daemon was killed", async (t) => {
    const [server, cluster] = await serveOn(t);
    cluster.hook("sbatch", `accept "$@"; ${HANG}`);
    const { id } = await server.submit(band());
    await cluster.accepted(1);
    await server.kill();
    await server.start();
    await server.waitFor(id, hasNote(/Slurm job 1/));
    await cluster.complete(1);
    await server.waitFor(id, "finished");
    assert.equal(cluster.calls("sbatch"), 1);
  });

  test("asks for a job's needs, and passes on no text of the user's", async (t) => {
    const shared = join(scratch(), "a b;$(c)%j");
    const args = ["--partition", "short", "--account", "soft matter", "--shared", shared];
    const [server, cluster] = await serveOn(t, args);
    const resources = { threads: 2, time_limit: 600 };
    const job = await server.submit(band({ name: "$(echo planted)", resources }));
    const words = await cluster.accepted(1);
    const option = (name) => words.find((word) => word.startsWith(`--${name}=`)).split("=")[1];
    const folder = join(shared, "jobs/1");
    assert.deepEqual(["cpus-per-task", "time", "partition", "account", "output"].map(option), [
      "2",
      "13",
      "short",
      "soft matter",
      join(folder.replace("%", "%%"), "log.txt"),
    ]);
    assert.ok(Number.parseInt(option("mem"), 10) * 2 ** 20 > job.estimate.memory_bytes);
    assert.doesNotMatch(words.join() + fs.readFileSync(join(folder, "slurm.sh")), /planted/);

    const waiting = await server.waitFor(job.id, hasNote(/PENDING \(Resources\)/));
    assert.deepEqual([waiting.state, waiting.started_at], ["queued", null]);
    cluster.setState(1, "RUNNING");
    assert.ok((await server.waitFor(job.id, "running")).started_at);
    await cluster.complete(1);
    await server.waitFor(job.id, "finished");
    assert.deepEqual(fs.readdirSync(shared), ["files", "jobs"]);
    assert.equal((await server.get("/status")).json.runner, "slurm");
  });

  test("keeps within the default partition's time and cores", async (t) => {
    const [server, cluster] = await serveOn(t);
    const spec = endless({ resources: {}, time: { end: 1e4 } });
    spec.domain.cells = 512;
    const { id } = await server.submit(spec);
    assert.ok((await cluster.accepted(1)).includes("--time=90"));
    assert.ok((await server.job(id)).threads <= 2);
  });

  test("shows a refusal in Slurm's words, unless the controller is down", async (t) => {
    const [server, cluster] = await serveOn(t);
    cluster.hook("sbatch", "echo 'sbatch: error: Invalid account' >&2; exit 1");
    const refused = await server.waitFor((await server.submit(band())).id, "failed");
    assert.match(refused.error, /sbatch: error: Invalid account/);

    cluster.hook("sbatch", `echo "${UNREACHABLE}" >squeue.hook; echo 'error: 1007' >&2; exit 1`);
    const { id } = await server.submit(band());
    await server.waitFor(id, hasNote(/Unable to contact/));
    await cluster.rounds();
    assert.equal((await server.job(id)).state, "queued");
  });

  test("holds jobs and cancels while the controller is unreachable", async (t) => {
    const [server, cluster] = await serveOn(t);
    const first = await server.submit(endless());
    await server.waitFor(first.id, hasNote(/PENDING/));
    cluster.hook("squeue", UNREACHABLE);
    await cluster.rounds();
    const second = await server.submit(band());
    await server.waitFor(second.id, hasNote(/Unable to contact/));
    assert.equal((await server.post(`/jobs/${first.id}/cancel`)).json.state, "cancelled");
    cluster.unhook("squeue");
    await cluster.complete(2);
    await server.waitFor(second.id, "finished");
    assert.equal(cluster.state(1), "CANCELLED");
  });

  test("answers requests, and stops, while a command hangs", async (t) => {
    const [server, cluster] = await serveOn(t);
    cluster.hook("squeue", HANG);
    const { id } = await server.submit(band());
    await until(() => cluster.calls("squeue"), "squeue");
    assert.equal((await server.post(`/jobs/${id}/pause`)).json.state, "paused");
    assert.equal((await server.delete(`/jobs/${id}`)).status, 204);
    await server.stop();
    assert.equal(cluster.calls("sbatch"), 0);
  });

  test("submits again after a time limit or a lost node, but not a requeue or a cancel", async (t) => {
    const [server, cluster] = await serveOn(t);
    const { id } = await server.submit(endless());
    for (const [i, state] of ["TIMEOUT", "NODE_FAIL", "PREEMPTED"].entries()) {
      await server.waitFor(id, hasNote(new RegExp(`Slurm job ${i + 1} `)));
      cluster.setState(i + 1, state);
    }
    await cluster.accepted(4);
    for (const state of ["RUNNING", "COMPLETING", "REQUEUED", "PENDING"]) {
      cluster.setState(4, state);
      await cluster.rounds();
    }
    await server.stop();
    cluster.setState(4, "CANCELLED");
    await server.start();
    assert.match((await server.waitFor(id, "failed")).error, /job 4 was cancelled from outside/);
    assert.equal(cluster.count(), 4);
  });

  test("will not start without Slurm, or on another service's shared folder", async () => {
    const serveWith = (args, env) =>
      ipd(["serve", "--listen", "127.0.0.1:0", "--data", scratch(), ...args], { env });
    const bare = await serveWith(["--runner", "slurm"], { PATH: scratch() });
    assert.deepEqual([bare.status, /needs sbatch/.test(bare.stderr)], [2, true]);
    const shared = scratch();
    fs.mkdirSync(join(shared, "jobs/1"), { recursive: true });
    const taken = await serveWith(["--shared", shared]);
    assert.deepEqual([taken.status, /in use/.test(taken.stderr)], [2, true]);
  });
});
