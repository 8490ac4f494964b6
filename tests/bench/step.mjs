// What one step costs: against the peer, by phase, by instruction set and on two threads.
import { availableParallelism } from "node:os";
import { BAND, BEAM, brief, changed, example, SPEED_CASES } from "./cases.mjs";
import { fastest, run, runOnce, yardstick } from "./measure.mjs";
import { atLeast, atMost, figure, milliseconds, note, percent, target, times } from "./report.mjs";

const INSTRUCTION_SETS = ["plain", "baseline", "avx2", "avx512"];

let bestYardstick;

/** Tuned IBAMR's time for a step, scaled to this machine, over ours. */
function speedUp(job, result) {
  bestYardstick ??= Math.min(...Array.from({ length: 5 }, yardstick));
  return (job.peerCost * bestYardstick * result.cells) / result.perStep;
}

export function speed() {
  const results = fastest(SPEED_CASES, 5);
  SPEED_CASES.forEach((job, i) => {
    const detail = `${milliseconds(results[i].perStep)} a step`;
    target(job.name, speedUp(job, results[i]), times, atLeast(10), detail);
  });
  const { instruction_set, blas_kernel, phases } = results[0];
  note("measured with", `${instruction_set}, BLAS kernel ${blas_kernel}`);
  note("yardstick", `${figure(1e9 * bestYardstick)} ns`);

  const columns = (cells) => cells.map((cell) => cell.padEnd(20)).join("");
  note("time by phase", columns(SPEED_CASES.map((job) => job.name)));
  for (const phase of Object.keys(phases)) {
    const shares = results.map(({ phases, steps_taken, step_seconds }) => {
      const share = percent(phases[phase] / step_seconds).padStart(5);
      return `${share} ${milliseconds(phases[phase] / steps_taken)}`;
    });
    note(`  ${phase}`, columns(shares));
  }
}

export function instructionSets() {
  for (const job of SPEED_CASES) {
    const best = INSTRUCTION_SETS.indexOf(runOnce(job).instruction_set);
    const sets = INSTRUCTION_SETS.slice(0, best + 1);
    const jobs = sets.map((isa) => ({ ...job, isa }));
    const results = fastest(jobs, 2);
    results.forEach((result, i) => {
      const cost = milliseconds(result.perStep).padEnd(9);
      const gain = times(results[0].perStep / result.perStep);
      note(
        `${job.name}, ${sets[i]}`,
        `${cost} ${gain} plain, ${times(speedUp(job, result))} IBAMR`,
      );
    });
  }
}

function gainFromTwoThreads(job, bound) {
  const [one, two] = fastest([job, { ...job, threads: 2 }]);
  const detail = `${milliseconds(one.perStep)} to ${milliseconds(two.perStep)} a step`;
  target(job.name, one.perStep / two.perStep, times, bound, detail);
  return one;
}

/** The share of a one-thread step that two threads still spend outside shared loops. */
function serialShare(job, oneThread) {
  const timed = { ...job, threads: 2, program: "tests/bench/ipd-timed" };
  const { printed, step_seconds } = run(changed(timed, { output: { samples: 1, frames: 0 } }));
  const parallelSeconds = Number(printed.match(/parallel_seconds (\S+)/)[1]);
  return Math.max(0, step_seconds - parallelSeconds) / oneThread.step_seconds;
}

export function threads() {
  if (availableParallelism() < 2) return note("not measured", "this machine has one core");
  for (const job of [BAND, BEAM]) {
    const share = serialShare(job, gainFromTwoThreads(job, atLeast(1.6)));
    const amdahl = 1 / (share + (1 - share) / 32);
    note("  serial share", `${percent(share).padEnd(9)} allows up to ${times(amdahl)} on 32 cores`);
  }
  // A small job must be no slower, to within the 3% by which equal runs differ.
  for (const job of [example("compression", 16), example("compression"), example("band-dynamic")]) {
    gainFromTwoThreads(brief(job, 8000), atLeast(0.97));
  }
}

/** Takes the steps before the first break out of a tearing run, to leave only those that tear. */
export function tearing() {
  const whole = changed(example("band-rupture"), { output: { samples: 1, frames: 1 } });
  const start = changed(whole, { time: { end: run(whole).bodies[0].first_break_time } });
  const intact = changed(start, { bodies: [{ ...whole.spec.bodies[0], failure: undefined }] });

  const [all, before, unbreakable] = fastest([whole, start, intact], 5);
  const perStep = (all.step_seconds - before.step_seconds) / (all.steps_taken - before.steps_taken);
  const detail = `${milliseconds(perStep)} against ${milliseconds(unbreakable.perStep)}`;
  target(whole.name, perStep / unbreakable.perStep, times, atMost(1.2), detail);
}
