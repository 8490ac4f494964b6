// A Slurm cluster of one node, with its own key, folder and ports, that lasts for one test file.
import { execFile, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import * as fs from "node:fs";
import { createServer } from "node:net";
import { hostname, userInfo } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { ROOT, scratch, until } from "../support/ipd.mjs";

/** Slurm listens either on its host name's address or on every address, so take the first if that
 * is loopback. Otherwise it is reached on loopback, and its private key keeps others out. */
async function chooseAddress() {
  const { address } = await lookup(hostname(), 4).catch(() => ({ address: "" }));
  return address.startsWith("127.")
    ? { address, binding: "NoCtldInAddrAny,NoInAddrAny" }
    : { address: "127.0.0.1", binding: "NoAddrCache" };
}

async function freePorts(address) {
  const servers = [0, 1].map(() => createServer().listen(0, address));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

export class Cluster {
  folder = scratch();
  env = { SLURM_CONF: join(this.folder, "slurm.conf") };
  #daemons = new Map();

  async start() {
    await this.#configure();
    const at = (name) => join(this.folder, `munge.${name}`);
    fs.writeFileSync(at("key"), randomBytes(128), { mode: 0o600 });
    const files = ["key", "pid", "seed", "log"].map((name) => `--${name}-file=${at(name)}`);
    this.#spawn("munged", "--foreground", "--force", `--socket=${at("socket")}`, ...files);
    await until(() => fs.existsSync(at("socket")), "munged", 30);
    this.startController();
    this.#spawn("slurmd", "-D", "-N", "node");
    const state = () => this.command("sinfo", "--noheader", "--format=%t").catch(() => "");
    await this.until(async () => /^idle$/m.test(await state()), "an idle node");
  }

  async #configure() {
    const { address, binding } = await chooseAddress();
    const [controllerPort, nodePort] = await freePorts(address);
    const [host, user] = [hostname().split(".")[0], userInfo().username];
    const values = { address, binding, controllerPort, nodePort, host, user, folder: this.folder };
    const template = fs.readFileSync(join(ROOT, "tests/slurm/slurm.conf"), "utf8");
    const filled = template.replace(/\{(\w+)\}/g, (_, name) => values[name]);
    fs.writeFileSync(this.env.SLURM_CONF, filled);
    for (const name of ["state", "spool"]) fs.mkdirSync(join(this.folder, name));
  }

  #spawn(name, ...words) {
    const log = fs.openSync(join(this.folder, "log"), "a");
    const options = { env: { ...process.env, ...this.env }, stdio: ["ignore", log, log] };
    this.#daemons.set(name, spawn(`/usr/sbin/${name}`, words, options));
    fs.closeSync(log);
  }

  async #end(name) {
    const daemon = this.#daemons.get(name);
    if (!daemon?.kill("SIGTERM")) return;
    const force = setTimeout(() => daemon.kill("SIGKILL"), 10_000);
    await once(daemon, "exit");
    clearTimeout(force);
  }

  startController = () => this.#spawn("slurmctld", "-D");
  stopController = () => this.#end("slurmctld");

  /** Jobs leave the test's process group, so they are ended first, through Slurm. */
  async stop() {
    try {
      await this.command("scancel", "--me");
      await this.until(async () => !(await this.command("squeue", "--noheader")), "an empty queue");
    } finally {
      for (const name of ["slurmd", "slurmctld", "munged"]) await this.#end(name);
    }
  }

  async command(name, ...words) {
    const options = { env: { ...process.env, ...this.env } };
    return (await promisify(execFile)(name, words.map(String), options)).stdout.trim();
  }

  /** Polls at a pace that suits Slurm, and shows the daemons' log if the wait is in vain. */
  async until(probe, what, seconds = 60) {
    try {
      return await until(async () => (await probe()) || sleep(200), what, seconds);
    } catch (error) {
      console.error(fs.readFileSync(join(this.folder, "log"), "utf8").slice(-4000));
      throw error;
    }
  }

  /** Every Slurm job that there has been for one of a server's jobs, oldest first. */
  async jobsOf(server, id) {
    const format = "--format=%i|%T|%C|%P|%a|%Z";
    const listing = await this.command("squeue", "--noheader", "--states=all", "--sort=i", format);
    return listing
      .split("\n")
      .map((line) => line.split("|"))
      .filter((fields) => fields[5] === fs.realpathSync(server.folder(id)))
      .map(([number, state, cores, partition, account]) => ({
        number,
        state,
        cores,
        partition,
        account,
      }));
  }
}
