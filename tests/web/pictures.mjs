// Runs the examples, or those named, and saves the dashboard's view of each for its gallery.
// An example with no picture is drawn from its spec instead.
import { join } from "node:path";
import { example, ROOT } from "../support/ipd.mjs";
import { startServer } from "../support/server.mjs";
import { asVisitor, button, frameShown, launch } from "./support/browser.mjs";

import { runToEnd } from "./support/specs.mjs";

const [WIDTH, HEIGHT] = [480, 300];

/**
 * The settings that show an example best, where the defaults do not. `press` lists the view's buttons
 * to press, and `at` is where a long box is cropped, from 0 at its left to 1 at its right.
 */
const VIEWS = {
  "band-dynamic": { query: "t=0.4&flow=vorticity&body=stress" },
  "band-notch": { query: "t=0.23" },
  "band-rupture": { query: "t=0.205" },
  "band-static": { query: "flow=pressure" },
  compression: { query: "flow=none", press: ["Bodies"] },
  "cooks-membrane": { query: "flow=none&body=stress" },
  cylinder: { at: 0 },
  flag: { query: "flow=vorticity", at: 0.05 },
  "soft-disc": { query: "t=5" },
  torsion: { query: "t=1.8", press: ["Bodies"] },
  valve: { query: "t=0.3&flow=vorticity", at: 0.3 },
  vessel: { query: "t=1&body=damage&cut=1", press: ["Zoom in"] },
};

async function takePicture(page, name, id) {
  const { query = "", press = [], at = 0.5 } = VIEWS[name] ?? {};
  const { size } = example(name).domain;
  const width = Math.max(WIDTH, size.length === 2 ? Math.round((HEIGHT * size[0]) / size[1]) : 0);
  await page.visit(`/jobs/${id}?${query}`);
  await frameShown(page);
  for (const label of press) await button(page, label).click();
  const style = {
    position: "fixed",
    zIndex: 1,
    inset: "100px 0",
    width: `${width}px`,
    height: `${HEIGHT}px`,
  };
  await page.locator(".stage").evaluate((stage, given) => Object.assign(stage.style, given), style);
  await page.locator(`.stage canvas[height="${HEIGHT}"]`).waitFor();
  await page.evaluate(() => new Promise(requestAnimationFrame));
  const clip = { x: Math.round(at * (width - WIDTH)), y: 100, width: WIDTH, height: HEIGHT };
  await page.screenshot({
    path: join(ROOT, "web/static/examples", `${name}.jpg`),
    quality: 85,
    clip,
  });
}

const [browser, server] = await Promise.all([launch(), startServer()]);
const { examples } = (await server.get("/examples")).json;
const names = process.argv.length > 2 ? process.argv.slice(2) : examples.map(({ name }) => name);
for (const name of names) {
  const { id } = await runToEnd(server, example(name));
  await asVisitor(browser, server, (page) => takePicture(page, name, id), {
    viewport: { width: 2400, height: 900 },
  });
  console.log(name);
}
await Promise.all([browser.close(), server.stop()]);
