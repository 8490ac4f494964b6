// What a whole job costs: its count of steps, its output, and how well both are foretold.
import { atRuleStep, brief, changed, INTACT_BENCHMARKS, SPEED_CASES, TENFOLD } from "./cases.mjs";
import { estimate, run, runOnce } from "./measure.mjs";
import { atMost, between, figure, megabytes, note, percent, target, times } from "./report.mjs";

const largest = (values) => Math.max(...values.map(Math.abs));

export function steps() {
  for (const job of INTACT_BENCHMARKS) {
    const [chosen, rule] = [runOnce(job), run(atRuleStep(job))];
    const detail = `${chosen.steps_taken} steps against ${rule.steps}`;
    target(job.name, chosen.steps_taken / rule.steps, times, atMost(0.5), detail);

    const [slip, ruleSlip] = [chosen, rule].map(({ series }) => largest(series.tether_slip));
    target("  largest tether slip, in cells", slip, figure, atMost(ruleSlip));
    const [answer, ruleAnswer] = [chosen, rule].map(({ series }) => largest(series[job.answer]));
    note(`  largest |${job.answer}|`, `${figure(answer).padEnd(9)} against ${figure(ruleAnswer)}`);
  }
}

/** Default output is 1000 rows and 50 frames however long the run, so 1000 steps show its cost. */
export function output() {
  for (const job of SPEED_CASES) {
    const { output_seconds } = run(changed(atRuleStep(brief(job, 1000)), { output: undefined }));
    target(job.name, output_seconds / 60, percent, atMost(0.05), `${figure(output_seconds)} s`);
  }
}

export function predictions() {
  for (const job of [...INTACT_BENCHMARKS, ...TENFOLD.flat()]) {
    const { memory_bytes, seconds } = estimate(job);
    const { peak_memory_bytes: peak, elapsed } = runOnce(job);
    const memory = `${megabytes(memory_bytes)} for ${megabytes(peak)}`;
    target(`${job.name}, memory`, memory_bytes / peak, times, between(0.75, 1.25), memory);
    const time = `${figure(seconds)} s for ${figure(elapsed)} s`;
    target(`${job.name}, time`, seconds / elapsed, times, between(0.5, 2), time);
  }
}
