// Judging a run against a published or a theoretical answer.
import assert from "node:assert/strict";
import { example, run } from "../support/ipd.mjs";

/** Runs an example as it is shipped, but without frames. */
export const runExample = (name, set = {}) =>
  run(example(name), { set: { "output.frames": 0, ...set } });

export function assertBetween(value, low, high, what) {
  assert.ok(low <= value && value <= high, `${what} is ${value}, not from ${low} to ${high}`);
}

export function assertNear(value, expected, tolerance, what) {
  assertBetween(value, expected - tolerance, expected + tolerance, what);
}

/** Within a fraction of the expected value. */
export function assertWithin(value, expected, fraction, what) {
  assertNear(value, expected, fraction * Math.abs(expected), what);
}

export const greatestSize = (values) => Math.max(...values.map(Math.abs));

/** The rows at which a column turns, each more extreme than all within `window` of it in time. */
export function turningPoints({ t }, values, window) {
  const beats = (row, sign) =>
    values.every(
      (value, other) => Math.abs(t[other] - t[row]) > window || sign * value <= sign * values[row],
    );
  return [...t.keys()].slice(1, -1).filter((row) => beats(row, 1) || beats(row, -1));
}
