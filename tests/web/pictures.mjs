// Runs the examples, or those named, and saves the dashboard's view of each for its gallery.
// An example with no picture is drawn from its spec instead.
import { join } from "node:path";
import { example, ROOT } from "../support/ipd.mjs";
import { startServer } from "../support/server.mjs";
import { asVisitor, button, frameShown, launch } from "./support/browser.mjs";

import { runToEnd } from "./support/specs.mjs";

const [WIDTH, HEIGHT] = [480, 300];

/** The settings that show an example best, where the defaults do not. `close` frames the bodies. */
const VIEWS = {
  "band-dynamic": { query: "t=0.4&flow=vorticity&body=stress" },
  "band-notch": { query: "t=0.23" },
  "band-rupture": { query: "t=0.205" },
  "band-static": { query: "flow=pressure" },
  compression: { query: "flow=none", close: true },
  "cooks-membrane": { query: "flow=none&body=stress" },
  "soft-disc": { query: "t=5" },
  torsion: { query: "t=1.8", close: true },
};

async function takePicture(page, name, id) {
  const { query = "", close } = VIEWS[name] ?? {};
  const { size } = example(name).domain;
  const filled = size.length === 2 && !close;
  const width = filled ? Math.max(WIDTH, Math.round((HEIGHT * size[0]) / size[1])) : WIDTH;
  await page.visit(`/jobs/${id}?${query}`);
  await frameShown(page);
  if (close) await button(page, "Bodies").click();
  const stage = page.locator(".stage");
  await stage.evaluate((element, style) => Object.assign(element.style, style), {
    position: "fixed",
    inset: "100px 0",
    width: `${width}px`,
    height: `${HEIGHT}px`,
  });
  await stage.screenshot({ path: join(ROOT, "web/static/examples", `${name}.jpg`), quality: 85 });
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
