// Runs one test program in a process group and a temporary folder of its own, so that nothing it
// starts or writes outlives it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const SANITIZER_LOG = "sanitizer";
const cleanups = new Set();

process.on("exit", () => {
  for (const cleanUp of cleanups) cleanUp();
});

function killGroup(child) {
  try {
    process.kill(-child.pid, "SIGKILL");
  } catch {
    // The group has already gone.
  }
}

/** Sanitizers report to files, so that a finding in a server or worker cannot pass unseen. */
function environment(scratch) {
  const env = { OMP_WAIT_POLICY: "passive", ...process.env, TMPDIR: scratch };
  for (const name of ["ASAN_OPTIONS", "UBSAN_OPTIONS", "TSAN_OPTIONS"]) {
    env[name] = `${env[name] ?? ""}:log_path=${join(scratch, SANITIZER_LOG)}`;
  }
  return env;
}

function sanitizerReports(scratch) {
  return fs
    .readdirSync(scratch)
    .filter((name) => name.startsWith(`${SANITIZER_LOG}.`))
    .map((name) => fs.readFileSync(join(scratch, name), "utf8"))
    .filter((report) => /SUMMARY: |runtime error: /.test(report));
}

/** Resolves to all that the program printed, and to a `fault` unless it ended cleanly. */
export async function execute([command, ...args], timeoutSeconds) {
  const scratch = fs.mkdtempSync(join(tmpdir(), "ipd-"));
  fs.chmodSync(scratch, 0o755); // some tests run the program as another user
  const logPath = join(scratch, "output");
  const log = fs.openSync(logPath, "a");
  const stdio = ["ignore", log, log];
  const child = spawn(command, args, { env: environment(scratch), stdio, detached: true });
  fs.closeSync(log);

  const cleanUp = () => {
    cleanups.delete(cleanUp);
    killGroup(child);
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  };
  cleanups.add(cleanUp);

  let fault;
  const timer = setTimeout(() => {
    fault = `still running after ${timeoutSeconds} s`;
    killGroup(child);
  }, timeoutSeconds * 1000);
  try {
    const [status, signal] = await once(child, "exit");
    const reports = sanitizerReports(scratch);
    if (reports.length > 0) fault ??= "a sanitizer found a fault";
    if (status !== 0) fault ??= signal ? `killed by ${signal}` : `exit status ${status}`;
    return { output: [fs.readFileSync(logPath, "utf8"), ...reports].join("\n"), fault };
  } catch (error) {
    return { output: "", fault: error.message };
  } finally {
    clearTimeout(timer);
    cleanUp();
  }
}
