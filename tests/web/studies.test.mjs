// Studies in the dashboard, from making one to deleting it.
import assert from "node:assert/strict";
import { describe } from "node:test";
import {
  assertUsable,
  button,
  download,
  edit,
  field,
  link,
  PHONE,
  visitsWithOwnServers,
} from "./support/browser.mjs";
import { endless, tearingBand } from "./support/specs.mjs";

describe("the dashboard's studies", () => {
  const visit = visitsWithOwnServers();

  visit(
    "shows the cost first, then plots each result as it comes, with its verdict",
    async (page, server) => {
      const spec = { ...tearingBand(), time: { end: 0.03 }, output: { samples: 10, frames: 0 } };
      const blocker = await server.submit(endless());
      await edit(page, spec);
      await link(page, "Make a study").click();
      await field(page, "Values 1").fill("40, none");
      await page.locator(".vary-row .fault").waitFor();
      await field(page, "Values 1").fill("80, 40, 120");
      await button(page, "Another value").click();
      await field(page, "Path 2").fill("fluid.viscosity");
      await field(page, "Values 2").fill("0.01, 0.1");
      await page.getByRole("definition").getByText("6", { exact: true }).waitFor();
      await assertUsable(page);

      await button(page, "Run study").click();
      await page.getByText("Nothing to plot yet").waitFor();
      await server.post(`/jobs/${blocker.id}/cancel`);
      await page.locator('[data-points="6"]').waitFor();
      await page.getByRole("img", { name: "middle.ux against domain.cells" }).waitFor();
      const { convergence } = (await server.get("/studies/1/convergence?columns=middle.ux")).json;
      assert.equal(convergence.length, 2);
      for (const { detail } of convergence) await page.getByText(detail).first().waitFor();

      // With no cursor, a legend reads the last point of its curve.
      const { rows } = (await server.get("/studies/1/table?format=json")).json;
      const finest = rows.find(
        (row) => row["domain.cells"] === 120 && row["fluid.viscosity"] === 0.1,
      );
      await page.mouse.move(0, 0);
      await button(page, `viscosity 0.1 ${Number(finest["middle.ux"].toPrecision(4))}`).waitFor();
      await assertUsable(page);

      await field(page, "against").selectOption("fluid.viscosity");
      await field(page, "Plot").selectOption("max_speed");
      await button(page, "Extreme").click();
      await page.getByRole("img", { name: "max_speed.extreme against fluid.viscosity" }).waitFor();
      assert.equal(await page.locator(".legend button").count(), 3);
      const csv = await download(page, () => link(page, "Table as CSV").click());
      assert.equal(String(csv), (await server.get("/studies/1/table")).text);
      await page.setViewportSize(PHONE);
      await assertUsable(page);
    },
  );

  visit("lists a study live, and cancels, retries and deletes it", async (page, server) => {
    await page.visit("/studies");
    await page.getByText("No studies yet").waitFor();
    await server.post("/studies", {
      name: "Long",
      spec: endless(),
      vary: { "fluid.density": [1, 2] },
    });
    const act = async (action) => {
      await button(page, "Actions for study 1").click();
      await button(page, action).click();
    };
    await page.getByText("1 running, 1 queued").waitFor();
    await act("Cancel");
    await page.getByText("2 cancelled").waitFor();
    await act("Run the rest");
    await page.getByText("1 running, 1 queued").waitFor();
    await act("Delete");
    await button(page.getByRole("dialog"), "Delete").click();
    await page.getByText("No studies yet").waitFor();
    assert.deepEqual((await server.get("/jobs")).json.jobs, []);
  });

  visit("starts from an example study, with its values", async (page, server) => {
    const [{ title, vary }] = (await server.get("/study-examples")).json.examples;
    await page.visit("/studies/new");
    await page.locator("a.pick", { hasText: title }).first().click();
    const [path, values] = Object.entries(vary)[0];
    assert.equal(await field(page, "Path 1").inputValue(), path);
    assert.deepEqual(JSON.parse(`[${await field(page, "Values 1").inputValue()}]`), values);
  });
});
