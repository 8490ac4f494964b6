// The seven benchmarks of Kim, Bhalla and Griffith (2023). docs/validation.md gives the sources.
import assert from "node:assert/strict";
import test from "node:test";
import {
  assertBetween,
  assertWithin,
  greatestSize,
  runExample,
  turningPoints,
} from "./support.mjs";

async function benchmark(name, points) {
  const result = await runExample(name);
  assert.equal(result.summary.points, points);
  return result;
}

/** dt0 = 0.5 h / c, at a density of 1 and a numerical Poisson ratio of 0.4. */
function ruleStep(spacing, shear, trueShear = shear) {
  return (0.5 * spacing) / Math.sqrt((14 * shear + 4 * trueShear) / 3);
}

function assertHalfTheSteps({ summary }, step) {
  assertBetween(summary.steps, 1, summary.time / step / 2, "the count of steps");
  assert.deepEqual(summary.warnings, []);
}

test("a compressed block sinks as far as in the paper", async () => {
  const result = await benchmark("compression", 561);
  assertWithin(result.series["top.uy"].at(-1), -3.92, 0.02, "top.uy");
  assertBetween(greatestSize(result.series["block.volume_change"]), 0, 0.003, "volume change");
  assertHalfTheSteps(result, ruleStep(40 / 32, 80.194));
});

test("Cook's membrane bends as far as the finite-element one", async () => {
  const result = await benchmark("cooks-membrane", 1481);
  assertWithin(result.series["corner.uy"].at(-1), 0.671, 0.02, "corner.uy");
  assertHalfTheSteps(result, ruleStep(40 / 200, 83.3333));
});

test("a twisted beam lengthens as in the paper", async () => {
  const result = await benchmark("torsion", 1813);
  assertBetween(result.series["end.ux"].at(-1), 0.24, 0.275, "end.ux");
  assertBetween(greatestSize(result.series["beam.volume_change"]), 0, 0.005, "volume change");
  assertHalfTheSteps(result, ruleStep(9 / 27, 18000, 36000));
});

test("a band under a steady pressure bows as in the paper", async () => {
  const result = await benchmark("band-static", 1573);
  assertBetween(result.series["middle.ux"].at(-1), 0.168, 0.186, "middle.ux");
  assertBetween(greatestSize(result.series["band.volume_change"]), 0, 0.012, "volume change");
  assertHalfTheSteps(result, ruleStep(2 / 120, 200));
});

test("a band under a sudden pressure swings at the paper's period", async () => {
  const result = await benchmark("band-dynamic", 1573);
  const { t, "middle.ux": ux } = result.series;
  const [peak, trough] = turningPoints(result.series, ux, 0.1);
  assertWithin(ux[peak], 0.288, 0.04, "the first peak");
  assertBetween(t[peak], 0.265, 0.29, "its time");
  assertBetween(t[trough], 0.52, 0.56, "the time of the trough");
  assertHalfTheSteps(result, ruleStep(2 / 120, 200));
});

test("an overloaded band tears off both of its blocks", async () => {
  const { summary, series } = await benchmark("band-rupture", 1573);
  assertBetween(summary.bodies[0].first_break_time, 0.125, 0.185, "the first break");
  assert.equal(series["band.fragments"].at(-1), 3);
});

test("a notched band splits through the middle", async () => {
  const { summary, series } = await benchmark("band-notch", 1560);
  assertBetween(summary.bodies[0].first_break_time, 0.165, 0.205, "the first break");
  assert.equal(series["band.fragments"].at(-1), 2);
  for (const probe of ["A", "B"]) {
    assertBetween(series[`${probe}.uy`].at(-1), 0.05, 0.5, `${probe}.uy`);
  }
  assertWithin(series["band.y"].at(-1), 0.5, 1e-6, "the centroid of the two halves");
});
