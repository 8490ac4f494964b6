// The dashboard's arithmetic and parsing, without a browser.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, readJson, run } from "../support/ipd.mjs";
import { importSources } from "./support/modules.mjs";
import { tearingBand } from "./support/specs.mjs";

const web = await importSources(
  "api/series",
  "sketch/fibers",
  "spec/json",
  "spec/tokens",
  "viewer/colormap",
  "viewer/fields",
  "viewer/vtk",
);

const near = (found, wanted, share = 1e-5) =>
  assert.ok(Math.abs(found - wanted) <= share * (Math.abs(wanted) || 1), `${found}, not ${wanted}`);

/** sRGB to CIE L*, which is independent of the colour space that the maps are made in. */
function lightness(pixel) {
  const linear = (shift) => {
    const value = ((pixel >> shift) & 255) / 255;
    return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
  };
  return 116 * Math.cbrt(0.2126 * linear(0) + 0.7152 * linear(8) + 0.0722 * linear(16)) - 16;
}

test("each arm of each colour map changes lightness one way, in nearly even steps", () => {
  for (const [name, map] of Object.entries(web.COLORMAPS)) {
    const arms = name.startsWith("signed") ? [map.slice(0, 128), map.slice(128)] : [map];
    for (const arm of arms) {
      const at = (quarter) => lightness(arm[Math.round((quarter * (arm.length - 1)) / 4)]);
      for (const quarter of [0, 1, 2, 3])
        near(at(quarter + 1) - at(quarter), (at(4) - at(0)) / 4, 0.25);
    }
  }
});

test("a rigid rotation has twice its rate as vorticity, on a slice across any axis", () => {
  const [columns, rows, spacing, rate] = [5, 4, 0.25, [1, 2, 3]];
  for (const normal of [0, 1, 2]) {
    const velocity = Array.from({ length: columns * rows }, (_, cell) => {
      const place = [spacing * (cell % columns), spacing * Math.floor(cell / columns)];
      place.splice(normal, 0, 0);
      const [[x, y, z], [a, b, c]] = [place, rate];
      return [b * z - c * y, c * x - a * z, a * y - b * x];
    });
    const curl = web.vorticity(Float32Array.from(velocity.flat()), {
      columns,
      rows,
      spacing,
      normal,
    });
    for (const value of curl) near(value, 2 * rate[normal]);
  }
});

test("von Mises stress is the stress in tension, root 3 of it in shear, and 0 under pressure", () => {
  const stresses = [
    [7, 0, 0, 0, 0, 0],
    [0, 0, 0, 0, 2, 0],
    [5, 5, 5, 0, 0, 0],
  ];
  const [tension, shear, pressure] = web.vonMises(Float32Array.from(stresses.flat()));
  near(tension, 7);
  near(shear, 2 * Math.sqrt(3));
  near(pressure, 0);
});

test("fibres wind about their axis at their pitch", () => {
  const helix = { center: [0, 1, 1], axis: [2, 0, 0], degrees: 30 };
  const [x, y, z] = web.fiberDirection(helix, [5, 3, 1]);
  near(x, 0.5);
  near(y, 0);
  near(z, Math.sqrt(3) / 2);
});

test("the engine's last frame, as decoded, agrees with the last row of its series", async () => {
  const { folder, series, summary } = await run(tearingBand("Band", 160), {
    set: { "time.end": 0.02 },
  });
  const entry = readJson(folder, "frames/index.json").frames.at(-1);
  const open = (path) => new web.VtkFile(Uint8Array.from(readFileSync(join(folder, path))).buffer);
  const positions = open(entry.points).array("position");
  assert.equal(positions.length, 3 * summary.points);
  const xs = positions.filter((_, index) => index % 3 === 0);
  near(xs.reduce((sum, x) => sum + x) / xs.length, series["band.x"].at(-1), 1e-4);
  const grid = open(entry.grid);
  assert.deepEqual(web.layerOf(grid, 2).box, { min: [0, 0, 0], max: [2, 1, 0] });
  const speeds = web.FLOW_FIELDS.find(({ key }) => key === "speed").derive(grid.array("velocity"));
  assert.equal(speeds.length, 160 * 80);
  near(Math.max(...speeds), series.max_speed.at(-1), 0.1);
});

test("a series that is cut off at any byte goes on with no row doubled or lost", async (t) => {
  const header = 't,"a""b.ux",é.broken_bonds\n';
  const rows = ["0,10,2\n", "0.5,20,2\n", "1,30,7\n"];
  const whole = Buffer.from(header + rows.join(""));
  globalThis.document = { baseURI: "http://127.0.0.1/" };
  let cut;
  t.mock.method(globalThis, "fetch", async (url) => {
    const from = Number(new URL(url).searchParams.get("from"));
    return new Response(Buffer.from(header + rows.slice(from).join("")).subarray(0, cut));
  });
  for (let bytes = 0; bytes <= whole.length; bytes++) {
    const series = new web.Series(1);
    for (cut of [bytes, undefined]) await series.extend(new AbortController().signal, () => {});
    assert.deepEqual([...series.column('a"b.ux')], [10, 20, 30]);
    assert.equal(series.firstBreak(), 1, "bonds cut at the start are not a break");
  }
});

test("every example comes back the same from the editor's layout", () => {
  const folder = join(ROOT, "schema/examples");
  for (const name of readdirSync(folder).filter((file) => file.endsWith(".json"))) {
    const spec = readJson(folder, name);
    assert.deepEqual(JSON.parse(web.prettyJson(spec)), spec);
  }
});

test("clearing a value removes the objects that it leaves empty, and nothing else", () => {
  const spec = { bodies: [{ failure: { critical_stretch: 2 } }, { name: "b" }] };
  const cleared = web.withValue(spec, ["bodies", 0, "failure", "critical_stretch"], undefined);
  assert.deepEqual(cleared, { bodies: [{}, { name: "b" }] });
  assert.deepEqual(web.withValue(spec, ["bodies", 0], undefined), { bodies: [{ name: "b" }] });
  assert.equal(spec.bodies[0].failure.critical_stretch, 2);
});

test("a pointer finds its line, past comments and look-alikes in strings", () => {
  const text = '{ // "at": [\n"name": "{[,// x",\n"probes": [{},\n/* a\nb */ {"at":\n[1, 2,]}],}';
  const lines = web.pointerLines(text);
  assert.equal(lines.get("/probes/1/at/1"), 6);
  assert.equal(web.nearestKnown("/probes/1/name", lines), "/probes/1");
  assert.deepEqual(JSON.parse(web.strictText(text)), {
    name: "{[,// x",
    probes: [{}, { at: [1, 2] }],
  });
});
