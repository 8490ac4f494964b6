// How the dashboard copes with 10,000 jobs, 100,000 points and 100,000 rows, all from real jobs.
//
// The figure that counts is the processor time of the page's own thread, which other work on the
// machine hardly changes. Under 17 ms a step is 60 steps a second.
import { startServer } from "../support/server.mjs";
import { asVisitor, button, frameShown, launch, link } from "./support/browser.mjs";
import { around, endless, runToEnd } from "./support/specs.mjs";

const [JOBS, ROWS, FRAMES] = [10_000, 100_000, 10];

/** Prints the mean cost of `count` calls of `step`, each with the drawing that follows it. */
async function measure(page, what, count, step) {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const busy = async () => {
    const { metrics } = await session.send("Performance.getMetrics");
    return 1000 * metrics.find(({ name }) => name === "TaskDuration").value;
  };
  const [busyBefore, began] = [await busy(), performance.now()];
  for (let index = 0; index < count; index++) {
    await step(index);
    await page.evaluate(
      () => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn))),
    );
  }
  const [thread, wall] = [(await busy()) - busyBefore, performance.now() - began];
  const cell = (total) => `${(total / count).toFixed(0)} ms`.padStart(12);
  console.log(what.padEnd(48) + cell(thread) + cell(wall));
}

/** Runs in the page, and waits without polling, which would count as the page's own work. */
function scrubTo(frame) {
  const slider = Object.assign(document.querySelector(".player input"), { value: frame });
  slider.dispatchEvent(new Event("input"));
  const canvas = document.querySelector(".stage canvas");
  return new Promise((shown) =>
    new MutationObserver(() => shown()).observe(canvas, { attributes: true }),
  );
}

async function manyPoints(page, server, dimension) {
  const all = (value) => Array(dimension).fill(value);
  const spec = around({ shape: { type: "box", min: all(0.25), max: all(0.75) } }, all(1));
  spec.domain.cells = dimension === 2 ? 320 : 48;
  spec.domain.boundaries = { y_max: { type: "wall", velocity: [1, 0, 0].slice(0, dimension) } };
  const job = await runToEnd(server, {
    ...spec,
    time: { end: FRAMES * 1e-4, step: 1e-4 },
    output: { frames: FRAMES },
  });
  await page.visit(`/jobs/${job.id}?t=0&body=stress`);
  await frameShown(page, 0);
  await button(page, "Bodies").click();
  const title = `${job.estimate.points.toLocaleString("en")} points in ${dimension}D`;
  await measure(page, `${title}: show the next frame`, FRAMES, async (index) => {
    await page.evaluate(scrubTo, index + 1);
  });
  await page.locator(".stage canvas").focus();
  await measure(page, `${title}: move the view`, 10, () => page.keyboard.press("ArrowRight"));
}

async function manyRows(page, server) {
  const spec = { ...endless(), time: { end: ROWS * 1e-4, step: 1e-4 } };
  spec.domain.cells = 12;
  const { id } = await runToEnd(server, spec);
  await page.visit("/");
  await measure(page, "100,000 rows: load and draw", 1, async () => {
    await page.visit(`/jobs/${id}`);
    await page.locator(`.charts[data-rows="${ROWS + 1}"]`).waitFor();
  });
  const { x, y } = await page.locator(".u-over").first().boundingBox();
  await measure(page, "100,000 rows: move the cursor", 50, (n) =>
    page.mouse.move(x + 8 * n, y + 20),
  );
  await measure(page, "100,000 rows: zoom all charts", 10, async () => {
    await page.mouse.move(x + 10, y + 20);
    await page.mouse.down();
    await page.mouse.move(x + 480, y + 20);
    await page.mouse.up();
  });
}

async function manyJobs(page, server) {
  const { bodies, probes, ...spec } = endless();
  let made = 0;
  const submitter = async () => {
    while (made < JOBS) {
      const { id } = await server.submit({ ...spec, name: `Run ${++made}` });
      await server.post(`/jobs/${id}/cancel`);
    }
  };
  await Promise.all(Array.from({ length: 8 }, submitter));
  await page.visit("/");
  const firstName = page.locator(".name a").first();
  await measure(page, "10,000 jobs: turn a page", 20, async () => {
    const name = await firstName.innerText();
    await button(page, "Older").dispatchEvent("click");
    await page.locator(`.name a:text-is("${name}")`).waitFor({ state: "detached" });
  });
  await link(page, "Jobs").click();
  await measure(page, "10,000 jobs: search", 20, async (index) => {
    await page.locator(".search input").fill(`Run ${101 + index}`);
    await page.locator(`.name a:text-is("Run ${101 + index}")`).waitFor();
  });
}

const CASES = [
  (page, server) => manyPoints(page, server, 2),
  (page, server) => manyPoints(page, server, 3),
  manyRows,
  manyJobs,
];

const [browser, server] = await Promise.all([launch(), startServer()]);
console.log("Each step".padEnd(48) + "page thread".padStart(12) + "wall".padStart(12));
for (const run of CASES) await asVisitor(browser, server, (page) => run(page, server));
await Promise.all([browser.close(), server.stop()]);
