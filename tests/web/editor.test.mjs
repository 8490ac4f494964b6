// The editor: its form, its drawing, and what is dropped on it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { describe } from "node:test";
import { example, seededRandom } from "../support/ipd.mjs";
import {
  button,
  dropFile,
  edit,
  field,
  frameShown,
  link,
  ready,
  visitsWithOwnServers,
} from "./support/browser.mjs";
import { around } from "./support/specs.mjs";

const NONSENSE = [null, true, 0, -1, 1e308, "", "constructor", [], [[]], [0, 0], ["a", {}, 1], {}];

/** The spec with one value, at any depth, replaced by nonsense. */
function garbled(value, random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  if (typeof value !== "object") return pick(NONSENSE);
  const key = pick(Object.keys(value));
  const changed = random() < 0.2 ? pick(NONSENSE) : garbled(value[key], random);
  return Object.assign(structuredClone(value), { [key]: changed });
}

describe("the dashboard's editor", () => {
  const visit = visitsWithOwnServers();

  visit("builds a job that can run from an empty box, with the form alone", async (page) => {
    await edit(page, { ...around({}), bodies: [] });
    for (const noun of ["body", "constraint", "load", "crack", "fibre family", "probe"])
      await button(page, `Add a ${noun}`).click();
    await field(page, "Material").selectOption("mooney_rivlin");
    await field(page, "Motion").selectOption("rotation");
    await field(page, "x min").selectOption("inflow");
    await button(page, "1 fault to mend").click();
    assert.match(await page.locator(":focus").innerText(), /way out|leave/);
    await field(page, "x max").selectOption("pressure");
    await ready(page);
    await field(page, "Horizon, in spacings").focus();
    await page
      .locator(".help")
      .getByText(/bodies\.0\.horizon .+/)
      .waitFor();
    await page.waitForURL(/x_max/);
    await page.reload();
    assert.equal(await field(page, "Material").inputValue(), "mooney_rivlin");
  });

  visit("keeps its form and its drawing through any nonsense", async (page) => {
    const random = seededRandom(3);
    const specs = ["torsion", "band-notch", "cooks-membrane"].flatMap((name) => {
      const { domain, bodies, probes } = example(name);
      return Array.from({ length: 15 }, () =>
        JSON.stringify(garbled({ domain, bodies, probes }, random)),
      );
    });
    await edit(page, {});
    await page.locator(".form").waitFor();
    const broken = await page.evaluate(
      async (texts) => {
        for (const text of texts) {
          const moved = new Promise((settle) =>
            addEventListener("hashchange", settle, { once: true }),
          );
          location.hash = `/new?spec=${encodeURIComponent(text)}`;
          await moved;
          await new Promise((drawn) => setTimeout(drawn));
          if (!document.querySelector(".form")) return text;
        }
      },
      specs.filter((text, index) => text !== specs[index - 1]),
    );
    assert.equal(broken, undefined);
  });

  visit("shows a curl command that queues the same job", async (page) => {
    const spec = {
      ...around({ shape: { type: "ball", center: [0.5, 0.5], radius: 0.2 } }),
      name: "It's $HOME `id`",
    };
    await edit(page, spec);
    await page.getByText("The same with curl").click();
    const command = await field(page, "The curl command").innerText();
    const reply = execFileSync("sh", ["-c", command], { stdio: "pipe" });
    assert.equal(JSON.parse(reply).name, spec.name);
  });

  visit(
    "previews a hole as a hole, with regions, fibres, constraints, cracks and probes",
    async (page) => {
      const box = (min, max) => ({ type: "box", min, max });
      const plate = {
        type: "union",
        shapes: [box([0.2, 0.2], [0.5, 0.8]), box([0.5, 0.2], [0.8, 0.8])],
      };
      const spec = around({
        shape: {
          type: "difference",
          shapes: [plate, { type: "ball", center: [0.5, 0.5], radius: 0.15 }],
        },
        material: {
          model: "neo_hookean",
          shear_modulus: 1,
          fibers: [{ direction: [0, 1], k1: 1, k2: 0 }],
        },
        regions: [
          { region: { min: [0.2, 0.7], max: [0.3, 0.8] }, failure: { critical_stretch: 2 } },
        ],
        constraints: [{ region: { min: [0.2, 0.2], max: [0.8, 0.2] } }],
        cracks: [
          {
            vertices: [
              [0.75, 0.71],
              [0.85, 0.71],
            ],
          },
        ],
      });
      await edit(page, { ...spec, probes: [{ name: "tip", at: [0.8, 0.8] }] });
      await ready(page);
      const drawing = page.locator(".drawing");
      for (const mark of [".mark.region", ".mark.constraint", ".mark.crack", ".probe"])
        assert.equal(await drawing.locator(mark).count(), 1, mark);
      const [, x0, x1] = (await drawing.locator(".fiber").getAttribute("d")).match(
        /M([\d.]+),[\d.]+L([\d.]+)/,
      );
      assert.equal(x0, x1, "the fibres are upright");
      const { x, y, width, height } = await drawing.boundingBox();
      const patch = (shift) =>
        page.screenshot({
          clip: { x: x + width / 2 + shift * height, y: y + height / 2, width: 4, height: 4 },
        });
      assert.deepEqual(await patch(0), await patch(0.35), "the hole looks like the fluid");
      assert.notDeepEqual(await patch(0), await patch(0.2), "the plate does not");
    },
  );

  visit("opens a dropped spec, and makes a dropped mesh its shape", async (page, server) => {
    const spec = {
      name: "Bläck",
      ...around({ shape: { type: "ball", center: [0.5, 0.5], radius: 0.2 } }),
    };
    await page.visit("/new");
    await dropFile(
      page.locator(".gallery"),
      "job.json",
      Buffer.from(`\ufeff// mine\r\n${JSON.stringify(spec)}`, "utf16le"),
    );
    assert.equal(await field(page, "Name").inputValue(), "Bläck");

    const place = (index) => 0.4 + index / 64;
    const points = Array.from({ length: 144 }, (_, n) => [
      place(n % 12),
      place(Math.floor(n / 12)),
      64 ** -2,
    ]);
    const cloud = `x,y,volume\n${points.join("\n")}\n`;
    await dropFile(page.locator(".form"), "cloud.csv", cloud);
    await page.getByRole("definition").getByText("144", { exact: true }).waitFor();
    assert.equal(
      (await page.locator(".points .body").getAttribute("d")).split("M").length - 1,
      144,
    );
    await button(page, "JSON").click();
    const { shape } = JSON.parse(await field(page, "The spec as JSON").inputValue()).bodies[0];
    assert.equal((await server.get(`/files/${shape.file}`)).text, cloud);

    await button(page, "Run job").click();
    await frameShown(page);
    await link(page, "Edit and run again").click();
    await ready(page);
  });
});
