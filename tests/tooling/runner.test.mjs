// The runner is what says that all is well, so no kind of failure may slip past it.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";

const folder = mkdtempSync(join(tmpdir(), "runner-"));
after(() => rmSync(folder, { recursive: true }));

const script = (body) => ["a.test.mjs", `import { test } from "node:test";\n${body}`];
const program = (body) => ["test_a", `#!/bin/sh\n${body}`];
const ONE_PASSES = `echo "[ RUN      ] one"; echo "[       OK ] one"`;

function run([name, text], env = {}) {
  const path = join(folder, name);
  writeFileSync(path, text, { mode: 0o755 });
  const options = { encoding: "utf8", env: { PATH: process.env.PATH, ...env } };
  const { status, stdout } = spawnSync(process.execPath, ["tests/runner/main.mjs", path], options);
  return { status, stdout, lastLine: stdout.trimEnd().split("\n").at(-1) };
}

test("passing tests are counted, and skipped ones are not", () => {
  const { status, lastLine } = run(script(`test("a", () => {}); test("b", { skip: true });`));
  assert.deepEqual([status, lastLine], [0, "1 passed, 0 failed"]);
});

const FAILURES = {
  "a failed assertion": {
    file: script(`test("a", () => {}); test("b", () => { throw new Error("the cause"); });`),
    shows: /the cause/,
  },
  "a crash inside a unit test": {
    file: program(`${ONE_PASSES}; echo "[ RUN      ] two"; kill -KILL $$`),
    shows: /killed by SIGKILL/,
  },
  "a bad exit after the last test": { file: program(`${ONE_PASSES}; exit 3`), shows: /status 3/ },
  "a sanitizer's report from a child": {
    file: program(`${ONE_PASSES}; echo "SUMMARY: a leak" >"$TMPDIR/sanitizer.1"`),
    shows: /SUMMARY: a leak/,
  },
  "a hang": { file: program("sleep 600"), env: { TEST_TIMEOUT: "0.1" }, shows: /still running/ },
  "a program with no tests": { file: program("true"), shows: /no tests/ },
};

for (const [name, { file, env, shows }] of Object.entries(FAILURES)) {
  test(`${name} is one failure, and its cause is shown`, () => {
    const { status, stdout, lastLine } = run(file, env);
    assert.equal(status, 1);
    assert.match(lastLine, /^\d passed, 1 failed$/);
    assert.match(stdout, shows);
  });
}
