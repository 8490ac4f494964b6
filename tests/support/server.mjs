// A real `ipd serve` on a free port of loopback, and a client for it.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import http from "node:http";
import { join } from "node:path";
import { createGunzip } from "node:zlib";
import { ipd, scratch, start, until } from "./ipd.mjs";

export const API = "/api/v1";
const ENDED = ["finished", "failed", "cancelled"];

/** A reply whose body grows as it arrives. `ended` resolves to whether it arrived whole. */
class Reply {
  #chunks = [];

  constructor(message) {
    this.status = message.statusCode;
    this.headers = message.headers;
    this.close = () => message.destroy();
    const gzipped = this.headers["content-encoding"] === "gzip";
    const body = gzipped ? message.pipe(createGunzip()) : message;
    body.on("data", (chunk) => this.#chunks.push(chunk));
    this.ended = new Promise((settle) => {
      body.on("end", () => settle(true)).on("error", () => settle(false));
      message.on("error", () => settle(false));
    });
  }

  get bytes() {
    return Buffer.concat(this.#chunks);
  }

  get text() {
    return this.bytes.toString();
  }

  get json() {
    return JSON.parse(this.text);
  }

  /** The whole lines so far. */
  get lines() {
    return this.text.split("\n").slice(0, -1);
  }

  /** The server-sent events so far, as {name, data}. */
  get events() {
    const found = this.text.matchAll(/^event: (.*)\ndata: (.*)\n\n/gm);
    return [...found].map(([, name, data]) => ({ name, data: JSON.parse(data) }));
  }
}

export class Client {
  /** `inspect(method, path, reply)` sees every whole reply. */
  constructor(url, { token, inspect } = {}) {
    Object.assign(this, { url, token, inspect });
  }

  /** The same client with another token. */
  as(token) {
    return new Client(this.url, { token, inspect: this.inspect });
  }

  /**
   * Resolves when the headers arrive. `path` is under /api/v1 unless `root` is set, and a `body`
   * that is not text or bytes is sent as JSON.
   */
  open(path, { method = "GET", body, headers, root = false, agent = false } = {}) {
    const signed = this.token ? { authorization: `Bearer ${this.token}` } : {};
    const raw = body === undefined || typeof body === "string" || Buffer.isBuffer(body);
    const options = { method, agent, headers: { ...signed, ...headers } };
    return new Promise((settle, fail) => {
      http
        .request(this.url + (root ? path : API + path), options, (got) => settle(new Reply(got)))
        .on("error", fail)
        .end(raw ? body : JSON.stringify(body));
    });
  }

  /** Resolves when the whole reply has arrived. */
  async request(method, path, options = {}) {
    const reply = await this.open(path, { ...options, method });
    assert.ok(await reply.ended, `the reply to ${method} ${path} was cut short`);
    this.inspect?.(method, path, reply);
    return reply;
  }

  get(path, options) {
    return this.request("GET", path, options);
  }

  post(path, body, options) {
    return this.request("POST", path, { ...options, body });
  }

  delete(path, options) {
    return this.request("DELETE", path, options);
  }

  async submit(spec) {
    const reply = await this.post("/jobs", spec);
    assert.equal(reply.status, 201, reply.text);
    return reply.json;
  }

  async job(id) {
    return (await this.get(`/jobs/${id}`)).json;
  }

  /** Gives the job once it is in a state, or passes a test. Fails if it ends first. */
  waitFor(id, wanted) {
    const passes = typeof wanted === "string" ? (job) => job.state === wanted : wanted;
    const probe = async () => {
      const job = await this.job(id);
      if (passes(job)) return job;
      assert.ok(!ENDED.includes(job.state), `job ${id} is ${job.state}: ${job.error}`);
      return new Promise((settle) => setTimeout(settle, 20));
    };
    return until(probe, `job ${id} to be ${wanted}`);
  }

  /** Submits a spec, and gives the finished job. */
  async run(spec) {
    return this.waitFor((await this.submit(spec)).id, "finished");
  }

  async submitStudy(spec, vary) {
    const reply = await this.post("/studies", { spec, vary });
    assert.equal(reply.status, 201, reply.text);
    return reply.json;
  }

  /** Gives a study once none of its jobs is left to run. */
  async studyEnded(id) {
    await this.get(`/studies/${id}?follow=true`);
    return (await this.get(`/studies/${id}`)).json;
  }
}

function readProcess(pid, file) {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch {
    return ""; // It has just exited.
  }
}

class Server extends Client {
  #options;
  #daemon;

  constructor({ data = scratch(), token, inspect, ...options }) {
    super("", { token, inspect });
    this.data = data;
    this.#options = options;
  }

  /** Starts it, or starts it again on the same port and data. */
  async start() {
    const { cores = 1, args = [], ...options } = this.#options;
    const listen = this.url ? new URL(this.url).host : "127.0.0.1:0";
    const words = ["serve", "--listen", listen, "--data", this.data, "--cores", cores, ...args];
    this.#daemon = start(words, options);
    const { child, output } = this.#daemon;
    this.url = await until(() => {
      assert.equal(child.exitCode ?? child.signalCode, null, output.stderr);
      return output.stdout.match(/listening on (\S+)\n/)?.[1];
    }, "the server to listen");
    return this;
  }

  get pid() {
    return this.#daemon.child.pid;
  }

  /** What it has printed since it was last started: {stdout, stderr}. */
  get output() {
    return this.#daemon.output;
  }

  /** Stops it in good order, if it is running. */
  async stop() {
    if (!this.#daemon.child.kill("SIGTERM")) return;
    const { status, stderr } = await this.#daemon.done;
    assert.equal(status, 0, stderr.slice(-4000));
  }

  async kill() {
    this.#daemon.child.kill("SIGKILL");
    await this.#daemon.done;
  }

  folder(id) {
    return join(this.data, "jobs", String(id));
  }

  /** The processes that are running this server's jobs, as {pid, id}. */
  workers() {
    const pids = readdirSync("/proc").filter((name) => /^\d+$/.test(name));
    return pids.flatMap((pid) => {
      const [, verb, , , folder] = readProcess(pid, "cmdline").split("\0");
      if (verb !== "run" || !folder?.startsWith(join(this.data, "jobs/"))) return [];
      // A worker leads its process group, unlike the copy of it that LeakSanitizer makes at exit.
      const group = readProcess(pid, "stat").match(/\) \S+ \d+ (\d+)/)?.[1];
      return group === pid ? [{ pid: Number(pid), id: Number(folder.split("/").at(-1)) }] : [];
    });
  }

  /** Makes a token, and gives it. */
  async addToken(name, { admin = false } = {}) {
    const flags = admin ? ["--admin"] : [];
    const { status, stdout, stderr } = await ipd([
      "token",
      "add",
      name,
      ...flags,
      "--data",
      this.data,
    ]);
    assert.equal(status, 0, stderr);
    return stdout.trim();
  }
}

/**
 * Starts a server, which is also a client of itself. Options: `data`, `cores` (default 1), `args`,
 * `token`, `inspect`, and those of start() in ipd.mjs. End with `await server.stop()`.
 */
export const startServer = (options = {}) => new Server(options).start();
