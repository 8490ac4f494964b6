// The jobs that are timed. A job is {name, spec}, and may add `threads`, `isa` and `program`.
import { readFileSync } from "node:fs";

/** An example as it ships, or on another grid. */
export function example(name, cells) {
  const spec = JSON.parse(readFileSync(`schema/examples/${name}.json`, "utf8"));
  if (cells) spec.domain.cells = cells;
  return { name: cells ? `${name} ${cells}` : name, spec };
}

/** The job, with some top-level fields of its spec replaced. */
export const changed = (job, fields) => ({ ...job, spec: { ...job.spec, ...fields } });

/** The classical step for one body in a fluid at rest: half a cell for its fastest wave. */
export function ruleStep({ spec: { domain, fluid, bodies } }) {
  const { shear_modulus, c1, c2, numerical_poisson_ratio: nu = 0.4 } = bodies[0].material;
  const bulk = (2 * (shear_modulus ?? c1 + c2) * (1 + nu)) / (3 * (1 - 2 * nu));
  const shear = shear_modulus ?? 2 * (c1 + c2);
  const speed = Math.sqrt((bulk + (4 * shear) / 3) / fluid.density);
  return (0.5 * domain.size[0]) / domain.cells / speed;
}

/** The start of a job, as long as `steps` of the rule's, with the least output. */
export const brief = (job, steps) =>
  changed(job, { time: { end: steps * ruleStep(job) }, output: { samples: 1, frames: 1 } });

/** The job with its step fixed at the rule's. */
export const atRuleStep = (job) =>
  changed(job, { time: { ...job.spec.time, step: ruleStep(job) } });

// `peerCost` is a cell's step in tuned IBAMR 0.19, in yardsticks: see docs/performance.md.
export const BAND = { ...brief(example("band-dynamic", 240), 2000), peerCost: 440 };
export const BLOCK = { ...brief(example("compression", 96), 4000), peerCost: 670 };
export const BEAM = { ...brief(example("torsion", 54), 400), peerCost: 940 };
export const SPEED_CASES = [BAND, BLOCK, BEAM];

/** Two of those, each beside itself with ten times the cells and points. */
export const TENFOLD = [
  [BAND, brief(example("band-dynamic", 760), 400)],
  [BEAM, brief(example("torsion", 117), 400)],
];

/** The paper's benchmarks without failure, each with the column that it is judged by. */
export const INTACT_BENCHMARKS = [
  { ...example("compression"), answer: "top.uy" },
  { ...example("cooks-membrane"), answer: "corner.uy" },
  { ...example("torsion"), answer: "end.ux" },
  { ...example("band-static"), answer: "middle.ux" },
  { ...example("band-dynamic"), answer: "middle.ux" },
];

/** A soft body in a unit box whose lid slides. */
export function inCavity(name, dimension, cells, shape) {
  const velocity = [1, 0, 0].slice(0, dimension);
  const size = Array(dimension).fill(1);
  const material = { model: "neo_hookean", shear_modulus: 100 };
  const spec = {
    domain: { size, cells, boundaries: { y_max: { type: "wall", velocity } } },
    fluid: { density: 1, viscosity: 0.001 },
    bodies: [{ name: "body", shape, material }],
  };
  return { name, spec };
}

export const cube = (dimension, low, high) => ({
  type: "box",
  min: Array(dimension).fill(low),
  max: Array(dimension).fill(high),
});
