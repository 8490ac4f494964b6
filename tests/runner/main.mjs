// Usage: node tests/runner/main.mjs PROGRAM...
//
// Runs cmocka programs and node:test files, several at once, and adds up their results. A program
// that crashes, hangs or holds no test is a failure. A file named *.alone.test.mjs runs by itself.
// The environment may set TEST_JOBS, and TEST_TIMEOUT in seconds for each program.
import { execute } from "./execute.mjs";

const JOBS = Number(process.env.TEST_JOBS ?? 2);
const TIMEOUT = Number(process.env.TEST_TIMEOUT ?? 600);

const cmocka = {
  command: (path) => [path],
  count(output) {
    const lines = (pattern) => output.match(pattern)?.length ?? 0;
    const passed = lines(/\[ +OK \] /g);
    const skipped = lines(/\[ RUN +\] (\S+)\n(?:(?!\[ RUN).*\n)*?\[ +SKIPPED \] \1\n/g);
    return { passed, skipped, failed: lines(/\[ RUN +\] /g) - passed - skipped };
  },
};

const nodeTest = {
  command: (path) => [process.execPath, "--test-reporter=spec", path],
  count(output) {
    const total = (word) => Number(output.match(new RegExp(`ℹ ${word} (\\d+)`))?.[1] ?? 0);
    return {
      passed: total("pass"),
      skipped: total("skipped") + total("todo"),
      failed: total("fail") + total("cancelled"),
    };
  },
};

async function runProgram(path) {
  const framework = path.endsWith(".mjs") ? nodeTest : cmocka;
  const start = performance.now();
  let { output, fault } = await execute(framework.command(path), TIMEOUT);
  const seconds = (performance.now() - start) / 1000;

  const counts = framework.count(output);
  if (counts.passed + counts.failed + counts.skipped === 0) fault ??= "it reported no tests";
  if (fault) counts.failed ||= 1;

  const verdict = counts.failed > 0 ? "FAIL" : "ok";
  const notes = [`${seconds.toFixed(1)} s`, counts.skipped && `${counts.skipped} skipped`, fault];
  const summary = `${path}: ${counts.passed} of ${counts.passed + counts.failed}`;
  const line = `  ${verdict.padEnd(8)} ${summary} (${notes.filter(Boolean).join(", ")})`;
  console.log(counts.failed > 0 ? `${line}\n${output}` : line);
  return { ...counts, line };
}

async function runAll(paths, jobs) {
  const waiting = [...paths];
  const results = [];
  const work = async () => {
    while (waiting.length > 0) results.push(await runProgram(waiting.shift()));
  };
  await Promise.all(Array.from({ length: jobs }, work));
  return results;
}

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));

const paths = process.argv.slice(2);
if (paths.length === 0) {
  console.error("No test was selected. ONLY takes a suite, such as api, or the start of a path.");
  process.exit(2);
}

const alone = paths.filter((path) => path.endsWith(".alone.test.mjs"));
const together = paths.filter((path) => !alone.includes(path));
const results = [...(await runAll(together, JOBS)), ...(await runAll(alone, 1))];

const sum = (key) => results.reduce((total, result) => total + result[key], 0);
console.log();
for (const { failed, line } of results) if (failed > 0) console.log(line);
console.log(`${sum("passed")} passed, ${sum("failed")} failed`);
process.exitCode = sum("failed") > 0 ? 1 : 0;
