// A body from a file must move as the same body does on a lattice.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, run, scratch } from "../support/ipd.mjs";

const SAMPLES = join(ROOT, "tests/engine/meshes");
const file = (path) => ({ type: "file", path });

/** A plate of 1 x 1/2, held on the left and bent by a load on the right. */
function cantilever(shape, left, right) {
  return {
    domain: { origin: [-0.5, -0.75], size: [2, 2], cells: 16 },
    fluid: { density: 1, viscosity: 0.1 },
    time: { end: 1 },
    output: { samples: 10, frames: 1 },
    bodies: [
      {
        name: "plate",
        shape,
        material: { model: "neo_hookean", shear_modulus: 20 },
        constraints: [{ region: left ?? { min: [0, 0], max: [0, 0.5] } }],
        loads: [{ region: right ?? { min: [1, 0], max: [1, 0.5] }, traction: [0, 0.5] }],
      },
    ],
    probes: [{ name: "tip", at: [1, 0.25] }],
  };
}

function written(name, lines) {
  const path = join(scratch(), name);
  writeFileSync(path, `${lines.join("\n")}\n`);
  return file(path);
}

const TWO_SQUARES = [
  ...["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$Nodes", "6"],
  ...["1 0 0 0", "2 0.5 0 0", "3 1 0 0", "4 1 0.5 0", "5 0.5 0.5 0", "6 0 0.5 0", "$EndNodes"],
  ...["$Elements", "2", "1 3 0 1 2 5 6", "2 3 0 2 3 4 5", "$EndElements"],
];

function latticeRows(spacing) {
  const shares = (count) => Array.from({ length: count + 1 }, (_, i) => (i % count ? 1 : 0.5));
  return shares(0.5 / spacing).flatMap((high, j) =>
    shares(1 / spacing).map((wide, i) => [i * spacing, j * spacing, wide * high * spacing ** 2]),
  );
}

const lattice = await run(cantilever({ type: "box", min: [0, 0], max: [1, 0.5] }));
const deflection = ({ series }) => series["tip.uy"].at(-1);

async function assertBendsAsLattice(spec, tolerance) {
  const twin = await run(spec);
  assert.equal(twin.summary.points, lattice.summary.points);
  assert.equal(twin.summary.bonds, lattice.summary.bonds);
  const ratio = deflection(twin) / deflection(lattice);
  assert.ok(Math.abs(ratio - 1) < tolerance, `it bends ${ratio} times as far`);
}

test("a mesh of quadrilaterals bends as its lattice does", () =>
  assertBendsAsLattice(cantilever(written("plate.msh", TWO_SQUARES)), 1e-8));

test("a point cloud bends as its lattice does", () =>
  assertBendsAsLattice(cantilever(written("plate.csv", latticeRows(1 / 16))), 1e-8));

// Triangles give the corners other volumes than a lattice does.
test("a mixed mesh, held and loaded by its groups, bends nearly as its lattice does", () =>
  assertBendsAsLattice(
    cantilever(file(join(SAMPLES, "plate-41-bin.msh")), { group: "left" }, { group: "right" }),
    0.01,
  ));
