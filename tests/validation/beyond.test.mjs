// Fibres, an unstructured mesh and a fixed cylinder. docs/validation.md refines each further.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { example, ROOT, readJson, run, scratch } from "../support/ipd.mjs";
import { assertBetween, assertWithin, runExample } from "./support.mjs";

/** The energy of a strip that keeps its area, stretched along x. */
function stripEnergy({ shear_modulus, fibers: [{ k1, k2, dispersion }] }, [x, y], stretch) {
  const i1 = stretch ** 2 + stretch ** -2 + 1;
  const i4 = (x * stretch) ** 2 + (y / stretch) ** 2;
  const strain = Math.max(0, dispersion * (i1 - 3) + (1 - 3 * dispersion) * (i4 - 1));
  return (shear_modulus / 2) * (i1 - 3) + (k1 / (2 * k2)) * Math.expm1(k2 * strain ** 2);
}

for (const [name, direction] of Object.entries({ along: [1, 0], across: [0, 1] })) {
  test(`a strip pulled ${name} its fibres stretches as its energy says`, async () => {
    const { spec } = readJson(ROOT, "schema/studies/fiber-strip.json");
    const [{ material, shape }] = spec.bodies;
    const [stretch, step] = [1.25, 1e-6];
    const energy = (at) => stripEnergy(material, direction, at);
    const traction = (energy(stretch + step) - energy(stretch - step)) / (2 * step);
    const set = {
      "bodies.0.material.fibers.0.direction": direction,
      "bodies.0.loads.0.traction": [traction, 0],
    };
    const { series } = await run(spec, { set });
    const elongation = (stretch - 1) * (shape.max[0] - shape.min[0]);
    assertWithin(series["end.ux"].at(-1), elongation, 0.03, "end.ux");
  });
}

/** The box is small, to save cells: once the fluid is at rest it bears nothing. */
async function meshedCorner(edge) {
  const path = join(scratch(), "membrane.msh");
  const script = join(ROOT, "validation/cook_mesh.py");
  writeFileSync(path, execFileSync("/usr/bin/python3", [script, `${edge}`]));
  const { series } = await runExample("cooks-membrane", {
    domain: { origin: [16, 16], size: [8, 8], cells: Math.round(8 / (2 * edge)) },
    "bodies.0.shape": { type: "file", path },
    "bodies.0.lattice": { spacing: 0.75 }, // so that the mesh is used as it is
    "bodies.0.constraints.0.region": { group: "clamped" },
    "bodies.0.loads.0.region": { group: "loaded" },
  });
  return series["corner.uy"].at(-1);
}

test("Cook's membrane on unstructured triangles nears the finite-element one", async () => {
  const [coarse, fine] = [await meshedCorner(0.2), await meshedCorner(0.05)];
  assertWithin(fine, 0.671, 0.02, "corner.uy");
  assert.ok(Math.abs(fine - 0.671) < Math.abs(coarse - 0.671), `${coarse}, and then ${fine}`);
});

const DRAG_COEFFICIENT = 5.58;

async function dragOnTwoGrids(kernel) {
  const { domain, fluid, bodies } = example("cylinder");
  const scale = fluid.density * domain.boundaries.x_min.mean_speed ** 2 * bodies[0].shape.radius;
  const drag = async (cells) => {
    const set = { "domain.cells": cells, "coupling.kernel": kernel };
    return (await runExample("cylinder", set)).series["cylinder.fx"].at(-1) / scale;
  };
  return [await drag(220), await drag(440)];
}

// A kernel widens the cylinder by a fixed number of cells, so the error is of first order.
test("halving the cells at least halves the excess of a cylinder's drag", async () => {
  const [coarse, fine] = await dragOnTwoGrids("ib4");
  assertBetween(fine, DRAG_COEFFICIENT, (coarse + DRAG_COEFFICIENT) / 2, "the drag coefficient");
});

test("with the narrowest kernel, the drag extrapolates to Schäfer and Turek's", async () => {
  const [coarse, fine] = await dragOnTwoGrids("cbs32");
  assertWithin(2 * fine - coarse, DRAG_COEFFICIENT, 0.05, "the extrapolated drag coefficient");
});
