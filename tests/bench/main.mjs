// Usage: node tests/bench/main.mjs [SECTION...]
//
// Measures the engine against its speed and memory targets. Timings depend on the machine and its
// load, so a missed target is printed and is not an error.
import { cpus } from "node:os";
import { output, predictions, steps } from "./job.mjs";
import { note, tally } from "./report.mjs";
import { huge, memory, mesh, scaling } from "./size.mjs";
import { instructionSets, speed, tearing, threads } from "./step.mjs";

const SECTIONS = {
  speed: [speed, "speed-up over tuned IBAMR on one core, estimated by the yardstick"],
  isa: [instructionSets, "a step with each instruction set"],
  threads: [threads, "the gain from a second thread"],
  steps: [steps, "the automatic step against the classical rule's"],
  tearing: [tearing, "a tearing step against an intact one"],
  output: [output, "what default output adds to a run of a minute"],
  scaling: [scaling, "the cost of a cell at ten times the cells and points"],
  memory: [memory, "peak resident memory"],
  mesh: [mesh, "a bond of a mesh against a bond of a lattice"],
  predictions: [predictions, "what `ipd check` says, over what the run takes"],
  huge: [huge, "256^3 cells and a million points"],
};
const ON_REQUEST = ["huge"];

const known = Object.keys(SECTIONS);
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no section "${unknown}". Choose from: ${known.join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model}, ${cpus().length} cores`);
for (const name of asked.length > 0 ? asked : known.filter((name) => !ON_REQUEST.includes(name))) {
  const [measure, title] = SECTIONS[name];
  console.log(`\n${name}: ${title}`);
  try {
    measure();
  } catch (error) {
    note("FAILED", error.message);
    process.exitCode = 1;
  }
}
console.log(`\n${tally.met} targets met, ${tally.missed} missed`);
