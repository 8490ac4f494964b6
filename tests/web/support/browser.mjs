// Real Chromium, found on PATH or in $CHROMIUM, and ways to look at what it shows.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { until } from "../../support/ipd.mjs";
import { startServer } from "../../support/server.mjs";

export const WIDE = { width: 1440, height: 900 };
export const PHONE = { width: 390, height: 800 };

function findChromium() {
  const folders = process.env.PATH.split(delimiter);
  const places = ["chromium", "chromium-browser"].flatMap((name) =>
    folders.map((f) => join(f, name)),
  );
  return process.env.CHROMIUM ?? places.find(existsSync) ?? assert.fail("chromium is not on PATH");
}

/** WebGL is done in software, so that no graphics card is needed. */
export const launch = () =>
  chromium.launch({
    executablePath: findChromium(),
    args: [
      "--enable-unsafe-swiftshader",
      "--disable-accelerated-2d-canvas",
      "--disable-gpu-compositing",
    ],
  });

/**
 * A fresh visitor. `page.visit(path)` goes to a view, `page.requests` lists every URL asked for, and
 * `page.troubles` every exception, breach of the content security policy, pop-up and foreign request.
 */
export async function openPage(browser, server, options = {}) {
  const context = await browser.newContext({ viewport: WIDE, baseURL: server.url, ...options });
  context.setDefaultTimeout(90_000);
  const page = await context.newPage();
  const [requests, troubles] = [[], []];
  page.on("pageerror", (error) => troubles.push(error.stack));
  page.on("dialog", (dialog) => troubles.push(`pop-up: ${dialog.message()}`));
  page.on("console", (line) => /Security Policy/.test(line.text()) && troubles.push(line.text()));
  page.on("request", (request) => {
    requests.push(request.url());
    if (!request.url().includes(server.url)) troubles.push(`foreign request: ${request.url()}`);
  });
  return Object.assign(page, { requests, troubles, visit: (path) => page.goto(`/#${path}`) });
}

/** Runs `body` with a fresh visitor, who must meet no trouble. */
export async function asVisitor(browser, server, body, options) {
  const page = await openPage(browser, server, options);
  try {
    await body(page);
    assert.deepEqual(page.troubles, []);
  } finally {
    await page.context().close();
  }
}

/** Within a suite, gives a way to declare tests that each have a visitor and an empty server. */
export function visitsWithOwnServers() {
  let browser;
  before(async () => {
    browser = await launch();
  });
  after(() => browser.close());
  return (name, body) =>
    test(name, async (t) => {
      const server = await startServer();
      t.after(() => server.stop());
      await asVisitor(browser, server, (page) => body(page, server));
    });
}

export const eventually = (probe, what) => until(async () => (await probe()) || sleep(50), what);

export const button = (within, name) => within.getByRole("button", { name, exact: true });
export const link = (within, name) => within.getByRole("link", { name, exact: true });
export const field = (within, name) => within.getByLabel(name, { exact: true });

export const edit = (page, spec) =>
  page.visit(`/new?spec=${encodeURIComponent(JSON.stringify(spec))}`);
export const ready = (page) => page.getByText(/^\s*Ready/).waitFor();

export const rowsCharted = async (page) =>
  Number(await page.locator(".charts").getAttribute("data-rows"));
export const frameShown = (page, index) =>
  page
    .locator(index === undefined ? "canvas[data-frame]" : `canvas[data-frame="${index}"]`)
    .waitFor();

/** The bytes of the file that `action` makes the browser save. */
export async function download(page, action) {
  const [file] = await Promise.all([page.waitForEvent("download"), action()]);
  return readFileSync(await file.path());
}

/** How many pixels of a PNG are pale, and how many red: the two ends of the bodies' colour map. */
export function countColors(page, png) {
  return page.evaluate(async (base64) => {
    const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
    const image = await createImageBitmap(new Blob([bytes]));
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    const { data } = context.getImageData(0, 0, image.width, image.height);
    const counts = { width: image.width, pale: 0, red: 0 };
    for (let at = 0; at < data.length; at += 4) {
      const [red, green, blue] = data.subarray(at, at + 3);
      if (red > 200 && green > 190 && blue < red - 20) counts.pale++;
      if (red > 120 && red > 1.5 * green && red > 1.5 * blue) counts.red++;
    }
    return counts;
  }, png.toString("base64"));
}

export const stageColors = async (page) =>
  countColors(page, await page.locator(".stage").screenshot());

export async function dropFile(target, name, bytes) {
  const dataTransfer = await target.page().evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    [name, [...Buffer.from(bytes)]],
  );
  await target.dispatchEvent("drop", { dataTransfer });
}

/** axe-core finds nothing serious in the view, and it is no wider than the screen. */
export async function assertUsable(page) {
  if (await page.evaluate(() => !window.axe)) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  assert.deepEqual(
    serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
    [],
  );
  const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  assert.ok(overflow <= 0, `${page.url()} is ${overflow} pixels wider than the screen`);
}
