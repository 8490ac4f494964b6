// What the API tests share: a server whose replies are held to the contract, and small jobs.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { ROOT, until } from "../support/ipd.mjs";
import { startServer } from "../support/server.mjs";
import { assertDocumented } from "./contract.mjs";

export const FIXTURES = join(ROOT, "tests/api/fixtures");
export const FIXTURE_TOKEN = "opens-only-the-fixtures";

/** Starts a server for one test. Stopping it in good order is part of the test. */
export async function serve(test, options) {
  const server = await startServer({ inspect: assertDocumented, ...options });
  test.after(() => server.stop());
  return server;
}

/** A small band that swings in a channel, for `steps` steps. */
export function band({ steps = 20, samples = 20, frames = 2, ...fields } = {}) {
  const step = 2 ** -11;
  const held = (from, to) => ({ region: { min: [0.75, from], max: [1.25, to] } });
  return {
    name: "Band",
    domain: {
      size: [2, 1],
      cells: 16,
      boundaries: { x_min: { type: "pressure", value: 5 }, x_max: { type: "pressure", value: -5 } },
    },
    fluid: { density: 1, viscosity: 0.01 },
    time: { end: steps * step, step },
    bodies: [
      {
        name: "band",
        shape: { type: "box", min: [0.875, 0], max: [1.125, 1] },
        material: { model: "neo_hookean", shear_modulus: 200 },
        constraints: [held(0, 0.125), held(0.875, 1)],
      },
    ],
    probes: [{ name: "middle", at: [1, 0.5] }],
    output: { samples, frames },
    resources: { threads: 1 },
    ...fields,
  };
}

/** One that no test will see the end of, with a row every 100 steps. */
export const endless = (fields) => band({ steps: 1e8, samples: 1e6, ...fields });

export const isUnderWay = (job) => job.state === "running" && job.steps > 0;

/** Submits an endless job, and gives it once it has taken steps. */
export async function occupy(client, fields) {
  return client.waitFor((await client.submit(endless(fields))).id, isUnderWay);
}

export async function workerOf(server, id, { otherThan } = {}) {
  const find = () => server.workers().find((each) => each.id === id && each.pid !== otherThan);
  return (await until(find, `a worker for job ${id}`)).pid;
}

export function assertProblem(reply, status, detail) {
  assert.equal(reply.status, status, reply.text);
  assert.equal(reply.headers["content-type"], "application/problem+json");
  assert.equal(reply.json.status, status);
  assert.match(reply.json.detail, detail);
}

/** Runs another program, and gives what it printed. */
export async function execute(program, ...words) {
  return (await promisify(execFile)(program, words)).stdout;
}
