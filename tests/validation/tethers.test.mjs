// Tethers at the long step, where they are hardest to keep still: on wide regions, in thin fluid.
import assert from "node:assert/strict";
import test from "node:test";
import { example, run } from "../support/ipd.mjs";
import { assertBetween, greatestSize } from "./support.mjs";

const CELL = 1 / 32;
const RULE_STEP = (0.5 * CELL) / Math.sqrt(6 * 20);

/** A slab whose left face is held, from `low` to `high` across a channel under a sudden pressure. */
const slab = (name, low, high) => ({
  name,
  shape: { type: "box", min: [1, low], max: [1.125, high] },
  material: { model: "neo_hookean", shear_modulus: 20 },
  constraints: [{ region: { min: [1, low], max: [1, high] } }],
});

const inChannel = (bodies) => ({
  domain: {
    size: [2, 1],
    cells: 2 / CELL,
    boundaries: {
      x_min: { type: "pressure", value: 3 },
      x_max: { type: "pressure", value: 0 },
      y_min: { type: "slip" },
      y_max: { type: "slip" },
    },
  },
  fluid: { density: 1, viscosity: 1e-4 },
  time: { end: 6 },
  bodies,
  output: { frames: 0 },
});

test("a held wall across a channel comes to rest, at the long step", async () => {
  const { series } = await run(inChannel([slab("wall", 0, 1)]));
  assertBetween(series.dt.at(-2), 2 * RULE_STEP, 3 * RULE_STEP, "the step");
  const [first, last] = [series.tether_slip.slice(0, 200), series.tether_slip.slice(-200)];
  assert.ok(greatestSize(last) < greatestSize(first));
});

test("a wall of many small parts rings, so the run falls back on plain springs", async () => {
  const parts = [0, 1, 2, 3].map((i) => slab(`part${i}`, i / 4 + CELL / 4, (i + 1) / 4 - CELL / 4));
  const { series } = await run(inChannel(parts));
  assertBetween(series.dt.at(-2), 0.99 * RULE_STEP, 1.01 * RULE_STEP, "the step");
  assertBetween(greatestSize(series.tether_slip), 0, 0.1, "the slip");
});

// The paper finds 2.25 for this locked block.
test("a nearly rigid body does not bounce on its tethers", async () => {
  const set = {
    "domain.cells": 16,
    "bodies.0.material.numerical_poisson_ratio": 0.49995,
    "time.end": 150,
    "output.frames": 0,
  };
  const { series } = await run(example("compression"), { set });
  assertBetween(greatestSize(series["top.uy"]), 0.98 * 2.25, 1.02 * 2.25, "the compression");
});
