// The package installer, on a PATH that holds only a few basic tools and stand-ins for apt and sudo.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

const LIST = `
# group package probe
build   present-by-probe  command sort
build   present-by-dpkg   command absent
build   lacking           command absent
other   unwanted          command absent
`;
const DPKG = { "dpkg-query": "printf 'installed:present-by-dpkg config-files:lacking '" };
const APT = { "apt-get": `echo "$*" >>calls`, sudo: `echo sudo >>calls; exec "$@"` };

function install(t, groups, standIns) {
  const folder = fs.mkdtempSync(join(tmpdir(), "packages-"));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  const at = (name) => join(folder, name);
  fs.copyFileSync("scripts/install-packages.sh", at("install"));
  fs.writeFileSync(at("packages.txt"), LIST);
  fs.writeFileSync(at("calls"), "");
  for (const tool of ["bash", "env", "ln", "mktemp", "rm", "sort"]) {
    const path = execFileSync("sh", ["-c", `command -v ${tool}`], { encoding: "utf8" });
    fs.symlinkSync(path.trim(), at(tool));
  }
  for (const [name, body] of Object.entries(standIns)) {
    fs.writeFileSync(at(name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  }
  const options = { cwd: folder, env: { PATH: folder }, encoding: "utf8" };
  const result = spawnSync(at("install"), groups, options);
  return { ...result, calls: fs.readFileSync(at("calls"), "utf8") };
}

test("only what the goal lacks is installed, through sudo unless root", (t) => {
  const { status, stdout, calls } = install(t, ["build"], { ...DPKG, ...APT });
  assert.equal(status, 0);
  assert.equal(stdout, "Installing lacking\n");
  assert.match(calls, /install --yes --no-install-recommends lacking\n$/);
  assert.equal(calls.includes("sudo"), process.getuid() !== 0);
});

test("apt is left alone when nothing is lacking", (t) => {
  const dpkg = { "dpkg-query": "printf 'installed:unwanted '" };
  const { status, stdout, calls } = install(t, ["other"], { ...dpkg, ...APT });
  assert.deepEqual([status, stdout, calls], [0, "", ""]);
});

test("without apt, the lacking packages are named", (t) => {
  const { status, stderr } = install(t, ["build"], {});
  assert.equal(status, 1);
  assert.match(stderr, /no apt.*\n +lacking present-by-dpkg\n$/);
});

test("when apt fails, its own words are shown", (t) => {
  const apt = { ...APT, "apt-get": "echo 'E: no space left'; exit 100" };
  const { status, stderr } = install(t, ["build"], { ...DPKG, ...apt });
  assert.equal(status, 1);
  assert.match(stderr, /E: no space left/);
});
