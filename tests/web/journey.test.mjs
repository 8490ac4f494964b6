// A newcomer's way through the dashboard, in real Chromium against the real server.
import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { gunzipSync, gzipSync } from "node:zlib";
import { startServer } from "../support/server.mjs";
import {
  assertUsable,
  asVisitor,
  button,
  countColors,
  download,
  eventually,
  field,
  frameShown,
  launch,
  link,
  PHONE,
  ready,
  rowsCharted,
  stageColors,
} from "./support/browser.mjs";
import { endless, tearingBand, twistedBeam } from "./support/specs.mjs";

describe("the dashboard", () => {
  let browser;
  let server;
  let band;
  const visit = (name, body, options) =>
    test(name, () => asVisitor(browser, server, body, options));

  before(async () => {
    [browser, server] = await Promise.all([launch(), startServer()]);
    band = await server.run(tearingBand());
  });
  after(() => Promise.all([browser.close(), server.stop()]));

  visit("loads under 150 kB gzipped at first, under a strict policy", async (page) => {
    const policy = (await page.visit(`/jobs/${band.id}`)).headers()["content-security-policy"];
    assert.match(policy, /default-src 'none'/);
    assert.doesNotMatch(policy, /unsafe/);
    await frameShown(page);
    const files = page.requests
      .map((url) => new URL(url).pathname)
      .filter((path) => !path.startsWith("/api/"));
    let bytes = 0;
    for (const path of new Set(files))
      bytes += gzipSync((await server.get(path, { root: true })).bytes).length;
    assert.ok(bytes > 20_000 && bytes < 150_000, `${bytes} bytes in ${files}`);
  });

  visit("takes an example through an edit and a mended fault to a torn band", async (page) => {
    await page.visit("/");
    await link(page, "New job").click();
    await page.locator(".example").first().waitFor();
    await assertUsable(page);
    await page.getByRole("link", { name: /Elastic band, rupture/ }).click();
    await field(page, "Name").fill("My band");
    await field(page, "Cells along x").fill("100");

    const stretch = field(page, "Critical stretch");
    await stretch.fill("0.3");
    await page
      .locator(`[id="${await stretch.getAttribute("aria-describedby")}"]`)
      .getByText("would break every bond")
      .waitFor();
    assert.equal(await stretch.getAttribute("aria-invalid"), "true");
    assert.ok(await button(page, "Run job").isDisabled());
    await assertUsable(page);

    await button(page, "JSON").click();
    const editor = field(page, "The spec as JSON");
    const text = await editor.inputValue();
    const line = text.split("\n").findIndex((row) => row.includes("critical_stretch")) + 1;
    await page.getByText(`Line ${line}`, { exact: true }).waitFor();
    await editor.fill(text.replace('"critical_stretch": 0.3', '"critical_stretch": 4'));
    await button(page, "Form").click();
    assert.equal(await stretch.inputValue(), "4");
    await ready(page);
    await page.getByRole("definition").getByText("5,000").waitFor(); // 100 by 50 cells

    await button(page, "Run job").click();
    await page.getByRole("heading", { name: "My band" }).waitFor();
    await frameShown(page, 50);
    await page.getByText("First break", { exact: true }).waitFor();
    await eventually(async () => (await stageColors(page)).red > 10, "damage to be drawn");
    await field(page, "Frame").fill("0");
    await frameShown(page, 0);
    await eventually(async () => (await stageColors(page)).red === 0, "the band to be whole");
    assert.ok((await stageColors(page)).pale > 1000);
    await assertUsable(page);
  });

  visit("grows the charts of a running job, and pauses, resumes and cancels it", async (page) => {
    const { id } = await server.submit(endless());
    await page.visit(`/jobs/${id}`);
    const first = await eventually(() => rowsCharted(page), "the first rows");
    await eventually(async () => (await rowsCharted(page)) > first, "more rows");
    for (const [action, state] of [
      ["Pause", "Paused"],
      ["Resume", "Running"],
      ["Cancel", "Cancelled"],
    ]) {
      await button(page, action).click();
      await page.locator(".badge", { hasText: state }).waitFor();
    }
    assert.equal((await server.job(id)).state, "cancelled");
  });

  visit("ties the view to the charts' cursor, and fetches only the frames shown", async (page) => {
    await page.visit(`/jobs/${band.id}?body=stress`);
    await frameShown(page, 10);
    const chart = page.locator(".u-over").first();
    const { width } = await chart.boundingBox();
    await chart.click({ position: { x: 0.3 * width, y: 20 } });
    await frameShown(page, 3);
    const fetched = page.requests.flatMap((url) => url.match(/frames\/(\d+)/)?.[1] ?? []);
    assert.deepEqual(fetched, ["10", "10", "3", "3"]);

    const hidden = await page
      .locator(".chart-cursor")
      .evaluateAll((lines) => lines.map((l) => l.hidden));
    assert.deepEqual(hidden, [false, false, false]);
    await page.waitForURL(/t=0\.07/);

    await page.locator(".stage canvas").evaluate((canvas) => {
      window.played = [];
      const limits = () => [...document.querySelectorAll(".color-bar input")].map((i) => i.value);
      const note = () => window.played.push([Number(canvas.dataset.frame), limits().join()]);
      new MutationObserver(note).observe(canvas, { attributeFilter: ["data-frame"] });
    });
    await button(page, "Play").click();
    await frameShown(page, 10);
    const played = await page.evaluate(() => window.played);
    assert.deepEqual(
      played.map(([frame]) => frame),
      [4, 5, 6, 7, 8, 9, 10],
    );
    assert.equal(new Set(played.map(([, limits]) => limits)).size, 1, "the ranges hold still");

    await chart.dragTo(chart, {
      sourcePosition: { x: 20, y: 20 },
      targetPosition: { x: 120, y: 20 },
    });
    await button(page, "Reset zoom").nth(2).waitFor();
    await field(page, "Add a chart").selectOption("kinetic_energy");
    await page.getByRole("img", { name: "kinetic_energy against time" }).waitFor();
  });

  visit("exports charts and the view as PNG, the series, and the archive", async (page) => {
    await page.visit(`/jobs/${band.id}`);
    await frameShown(page);
    for (const name of ["Save Displacement as PNG", "Save the view as PNG"]) {
      const { width, red } = await countColors(
        page,
        await download(page, () => button(page, name).click()),
      );
      assert.ok(width === 1920 && red > 500, `${name}: ${width} wide, ${red} red pixels`);
    }
    const save = async (name) => {
      await button(page, "Export").click();
      return download(page, () => link(page, name).click());
    };
    assert.equal(
      String(await save("Series as CSV")),
      (await server.get(`/jobs/${band.id}/series`)).text,
    );
    assert.ok(gunzipSync(await save("Archive for ParaView")).includes("frames.pvd"));
  });

  visit(
    "runs a past job again with a change, and compares the two",
    async (page) => {
      await page.visit(`/jobs/${band.id}`);
      await link(page, "Edit and run again").click();
      await field(page, "Shear modulus").fill("300");
      await ready(page);
      await button(page, "Run job").click();
      await page.waitForURL(/jobs\/\d+/);
      const id = Number(page.url().match(/jobs\/(\d+)/)[1]);

      await link(page, "Jobs").click();
      for (const chosen of [band.id, id]) await field(page, `Select job ${chosen}`).check();
      await button(page, "Compare 2 selected").click();
      await page.getByRole("button", { name: `#${id} (shear_modulus 300) middle.ux` }).waitFor();
      await page
        .getByRole("button", { name: `#${band.id} (shear_modulus 200) middle.ux` })
        .waitFor();
      const cells = await page.locator(".differences tbody").locator("th, td").allInnerTexts();
      assert.deepEqual(cells, ["bodies.0.material.shear_modulus", "200", "300"]);
      await assertUsable(page);
    },
    { colorScheme: "dark" },
  );

  visit("draws a 3D job with code that it fetches only then", async (page) => {
    const { id } = await server.run(twistedBeam());
    const fetchedOrbit = () => page.requests.some((url) => url.includes("orbit"));
    await page.visit(`/jobs/${band.id}`);
    await frameShown(page, 10);
    assert.ok(!fetchedOrbit());
    await page.visit(`/jobs/${id}`);
    await frameShown(page, 2);
    assert.ok(fetchedOrbit());
    await eventually(async () => (await stageColors(page)).pale > 100, "the beam to be drawn");
    const slice = page.waitForResponse(/part=grid&slice=x/);
    await button(field(page, "Slice across"), "x").click();
    assert.equal((await slice).status(), 200);
  });

  visit("says why a job failed, and shows its warnings", async (page) => {
    const { id } = await server.submit({
      ...tearingBand("Too fast"),
      time: { end: 1, step: 0.02 },
    });
    await page.visit(`/jobs/${id}`);
    const { error, warnings } = await server.waitFor(id, "failed");
    await page.getByRole("alert").getByText(error).waitFor();
    await page.getByText(warnings[0].detail).waitFor();
  });

  visit(
    "fits a phone, in the dark",
    async (page) => {
      const views = {
        "/": ".jobs",
        [`/jobs/${band.id}`]: "[data-frame]",
        "/new?example=torsion": ".readiness:not(.muted)",
      };
      for (const [path, sign] of Object.entries(views)) {
        await page.visit(path);
        await page.locator(sign).waitFor();
        await assertUsable(page);
      }
      assert.equal(await page.locator("html").getAttribute("data-theme"), "dark");
      await button(page, "Light theme").click();
      await page.reload();
      await button(page, "Dark theme").waitFor();
    },
    { viewport: PHONE, colorScheme: "dark" },
  );
});
