// Flows whose answers are known from theory or from the literature.
import assert from "node:assert/strict";
import test from "node:test";
import { example } from "../support/ipd.mjs";
import { assertBetween, assertNear, assertWithin, greatestSize, runExample } from "./support.mjs";

for (const name of ["channel", "channel-creeping"]) {
  test(`${name} settles to Poiseuille's centre speed`, async () => {
    const { domain, fluid } = example(name);
    const [length, width] = domain.size;
    const drop = domain.boundaries.x_min.value - domain.boundaries.x_max.value;
    const { series } = await runExample(name);
    const speed = (drop * width ** 2) / (8 * fluid.viscosity * length);
    assertWithin(series["center.vx"].at(-1), speed, 0.005, "center.vx");
    assertWithin(
      series["center.p"].at(-1),
      domain.boundaries.x_min.value - drop / 2,
      0.005,
      "center.p",
    );
  });
}

test("the driven cavity matches Ghia, Ghia and Shin", async () => {
  const { series } = await runExample("driven-cavity");
  const published = { "middle.vx": -0.2109, "left.vy": 0.1753, "right.vy": -0.2453 };
  for (const [column, value] of Object.entries(published)) {
    assertNear(series[column].at(-1), value, 0.01, column);
  }
  assertBetween(greatestSize(series.max_divergence), 0, 1e-10, "the divergence");
  assert.ok(series.dt.every((dt, row) => dt * series.max_speed[row] * 64 <= 0.5));
});

test("a soft disc circles the cavity as Sugiyama and others found", async () => {
  const { series } = await runExample("soft-disc");
  assertNear(Math.min(...series["disc.x"]), 0.289, 0.01, "the least x");
  assertNear(Math.max(...series["disc.y"]), 0.868, 0.01, "the greatest y");
});
