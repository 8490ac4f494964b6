// How cost grows with the size of a job, and with the shape of its body.
import { writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { atRuleStep, BEAM, brief, cube, inCavity, SPEED_CASES, TENFOLD } from "./cases.mjs";
import { fastest, run, runOnce, scratch } from "./measure.mjs";
import { roughMesh } from "./mesh.mjs";
import { atMost, figure, megabytes, milliseconds, note, target, times } from "./report.mjs";

const nanoseconds = (seconds) => `${figure(1e9 * seconds)} ns`;

export function scaling() {
  for (const [smallJob, largeJob] of TENFOLD) {
    const [[small], large] = [fastest([smallJob]), runOnce(largeJob)];
    const growth = (key) => large[key] / large.cells / (small[key] / small.cells);
    const step = [small, large].map(({ perStep, cells }) => nanoseconds(perStep / cells));
    const setUp = [small, large].map((result) => milliseconds(result.setUp));
    target(`${largeJob.name}, step`, growth("perStep"), times, atMost(2), step.join(" to "));
    target(`${largeJob.name}, set-up`, growth("setUp"), times, atMost(1.5), setUp.join(" to "));
  }
}

export function memory() {
  for (const job of SPEED_CASES) {
    const peak = runOnce(job).peak_memory_bytes;
    if (job === BEAM) target(job.name, peak, megabytes, atMost(90e6));
    else note(job.name, megabytes(peak));
  }
}

export function mesh() {
  for (const { dimension, cells } of [
    { dimension: 2, cells: 96 },
    { dimension: 3, cells: 24 },
  ]) {
    const box = cube(dimension, 0.25, 0.75);
    const path = join(scratch, "cube.msh");
    writeFileSync(path, roughMesh(box, cells));
    const shapes = [box, { type: "file", path }];
    const jobs = shapes.map((shape) => brief(inCavity("cube", dimension, cells, shape), 400));
    const [lattice, meshed] = fastest(jobs).map(
      ({ phases, steps_taken, bonds }) => phases.bonds / steps_taken / bonds,
    );
    const detail = `${nanoseconds(meshed)} against ${nanoseconds(lattice)}`;
    target(`${dimension}D`, meshed / lattice, times, atMost(3), detail);
  }
}

export function huge() {
  const job = inCavity("256^3", 3, 256, cube(3, 206 / 512, 305 / 512));
  const result = run({ ...atRuleStep(brief(job, 20)), threads: availableParallelism() });
  note("size", `${result.cells} cells, ${result.points} points, ${result.bonds} bonds`);
  note("a step", `${milliseconds(result.perStep)} on ${result.threads} threads`);
  note("set-up", `${figure(result.setUp)} s`);
  note("peak memory", megabytes(result.peak_memory_bytes));
}
