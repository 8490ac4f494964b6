// The small jobs that these tests run, and ways to compare their folders.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { example, scratch } from "../support/ipd.mjs";

const SOFT = { model: "neo_hookean", shear_modulus: 1 };

/** A band that tears. Fracture magnifies rounding, so a single stray bit shows in its series. */
export function tearingBand() {
  const spec = example("band-rupture");
  spec.domain.cells = 40;
  spec.bodies[0].failure.critical_stretch = 2;
  spec.output = { samples: 200, frames: 8 };
  return spec;
}

/** A block and a ball, dragged along by the lid of a box for a few steps. */
export const twoBodiesIn3d = () => ({
  domain: {
    size: [1.5, 1, 0.75],
    origin: [-1, 2, 0],
    cells: 24,
    boundaries: { y_max: { type: "wall", velocity: [1, 0, 0.5] } },
  },
  fluid: { density: 1, viscosity: 0.1 },
  time: { end: 0.1 },
  bodies: [
    {
      name: "block",
      shape: { type: "box", min: [-0.75, 2.625, 0.25], max: [-0.5, 2.875, 0.5] },
      material: SOFT,
    },
    {
      name: "ball <&>",
      shape: { type: "ball", center: [0.1, 2.7, 0.4], radius: 0.13 },
      material: SOFT,
    },
  ],
  probes: [
    { name: "corner", at: [-0.75, 2.875, 0.25] },
    { name: "flow", at: [-1 + 5.5 / 16, 2 + 14.5 / 16, 3.5 / 16], fluid: true },
  ],
  output: { samples: 5, frames: 2 },
});

/** A pressure that leaps from nothing. It outruns the step, and so the run must go back. */
export function suddenBlow() {
  const ramp = {
    type: "table",
    points: [
      [0.39, 0],
      [0.391, 1],
    ],
  };
  const boundaries = {
    x_min: { type: "pressure", value: 2e5, ramp },
    x_max: { type: "pressure", value: 0 },
  };
  const shape = { type: "box", min: [0.25, 0.375], max: [0.5, 0.625] };
  return {
    domain: { size: [1, 1], cells: 8, boundaries },
    fluid: { density: 1, viscosity: 0.5 },
    time: { end: 0.4 },
    bodies: [{ name: "block", shape, material: { ...SOFT, shear_modulus: 50 } }],
    output: { samples: 1e6, frames: 10 },
  };
}

/** A brief job whose body is a point cloud, saved as job.json and meshes/cloud.csv in `home`. */
export function savedCloudJob() {
  const home = scratch();
  const points = Array.from({ length: 64 }, (_, i) => [
    1 + (i % 8) / 40,
    0.4 + (i >> 3) / 40,
    1 / 1600,
  ]);
  mkdirSync(join(home, "meshes"));
  writeFileSync(join(home, "meshes/cloud.csv"), `x,y,volume\n${points.join("\n")}\n`);
  const bodies = [
    { name: "clot", shape: { type: "file", path: "meshes/cloud.csv" }, material: SOFT },
  ];
  const spec = { ...tearingBand(), time: { end: 0.01 }, bodies, probes: [] };
  const path = join(home, "job.json");
  writeFileSync(path, JSON.stringify(spec));
  return { home, path, spec };
}

/** The hash of every file under a folder, by name. */
export function hashes(folder, prefix = "") {
  const found = {};
  for (const name of readdirSync(folder)) {
    const path = join(folder, name);
    if (statSync(path).isDirectory()) Object.assign(found, hashes(path, `${prefix}${name}/`));
    else found[prefix + name] = createHash("sha1").update(readFileSync(path)).digest("hex");
  }
  return found;
}

/** The same files, and the same bytes in all but those that tell of time and resources. */
export function assertSameResults(folder, reference) {
  const incidental = { "summary.json": "", "progress.json": "", "spec.json": "" };
  assert.deepEqual({ ...hashes(folder), ...incidental }, { ...hashes(reference), ...incidental });
}
