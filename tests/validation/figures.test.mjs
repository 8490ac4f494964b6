// A quick subset of `make paper`, and the studies that it runs.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { example, IPD, ROOT, readJson, scratch } from "../support/ipd.mjs";
import { assertBetween } from "./support.mjs";

function drawQuickly(folder, figures) {
  const options = ["--ipd", IPD, "--data", folder, "--out", folder, "--quick"];
  execFileSync("/usr/bin/python3", [join(ROOT, "validation/main.py"), ...options, ...figures]);
}

test("the coarsest figure of Cook's membrane shows locking, and is redrawn with no new run", () => {
  const folder = scratch();
  drawQuickly(folder, ["cooks-membrane", "band-notch"]);
  for (const image of ["cooks-membrane.png", "band-notch.png"]) {
    assert.equal(readFileSync(join(folder, image)).toString("latin1", 1, 4), "PNG");
  }

  const curves = readJson(folder, "cooks-membrane.json");
  const rise = (ratio) =>
    curves.find(
      ({ panel, curve }) => panel === "horizon 2.015: corner.uy" && curve === `ν = ${ratio}`,
    ).points[0][1];
  assertBetween(rise(0.49995), 0, rise(0.4) / 2, "corner.uy when locked");

  const jobs = readdirSync(join(folder, "jobs"));
  drawQuickly(folder, ["cooks-membrane"]);
  assert.deepEqual(readdirSync(join(folder, "jobs")), jobs);
  assert.deepEqual(readJson(folder, "cooks-membrane.json"), curves);
});

test("a study of a benchmark has the same job as its example", () => {
  const job = ({ description: _description, output: _output, ...rest }) => rest;
  const files = readdirSync(join(ROOT, "schema/studies"));
  const benchmark = (file) => file.replace(/(-locking)?\.json$/, "");
  const twins = files.filter((file) =>
    existsSync(join(ROOT, "schema/examples", `${benchmark(file)}.json`)),
  );
  assert.ok(twins.length >= 7);
  for (const file of twins) {
    const { spec } = readJson(ROOT, "schema/studies", file);
    assert.deepEqual(job(spec), job(example(benchmark(file))), file);
  }
});
