// The dashboard on a shared box: a long history, a queue, restarts, and people with tokens.
import assert from "node:assert/strict";
import { describe } from "node:test";
import { readSeries } from "../support/ipd.mjs";

import {
  assertUsable,
  button,
  eventually,
  field,
  link,
  rowsCharted,
  visitsWithOwnServers,
} from "./support/browser.mjs";
import { endless } from "./support/specs.mjs";

describe("the dashboard of a shared service", () => {
  const visit = visitsWithOwnServers();
  const row = (page, name) => page.getByRole("row").filter({ has: link(page, name) });
  const rowCount = (page, count) =>
    eventually(async () => (await page.locator("tbody tr").count()) === count, `${count} rows`);

  visit("shows a hostile name as its letters, wherever it appears", async (page, server) => {
    const name = "<img src=x onerror=alert(1)>";
    const { id } = await server.submit({ ...endless(name), description: name, tags: [name] });
    await server.post(`/jobs/${id}/cancel`);
    for (const path of ["/", `/jobs/${id}`, `/compare?jobs=${id}`, "/new"]) {
      await page.visit(path);
      await page.getByText(name, { exact: true }).first().waitFor();
      assert.equal(await page.locator('img[src="x"]').count(), 0);
    }
  });

  visit(
    "lists, pages and searches jobs live, and deletes one by keyboard",
    async (page, server) => {
      await page.visit("/");
      await page.getByText("No jobs yet").waitFor();
      for (let n = 1; n <= 53; n++) await server.submit(endless(`Run ${n}`));
      await row(page, "Run 53").getByText("Place 52 in the queue").waitFor();
      await page.getByText("1 of 1 cores busy").waitFor();
      await rowCount(page, 50);
      await button(page, "Older").click();
      await row(page, "Run 1").getByRole("progressbar").waitFor();
      await rowCount(page, 3);
      await assertUsable(page);

      await field(page, "Search jobs").fill("Run 2");
      await rowCount(page, 11);
      await page.reload();
      await rowCount(page, 11);
      const askToDelete = async () => {
        await button(page, "Actions for job 2").press("Enter");
        await button(page, "Delete").press("Enter");
        await page.getByRole("dialog").waitFor();
      };
      await askToDelete();
      await page.keyboard.press("Escape");
      assert.equal((await server.get("/jobs/2")).status, 200);
      await askToDelete();
      await page.keyboard.press("Tab");
      await page.keyboard.press("Enter");
      await rowCount(page, 10);
      assert.equal((await server.get("/jobs/2")).status, 404);

      await field(page, "Search jobs").fill("");
      await button(page, "Running 1").click();
      await rowCount(page, 1);
    },
  );

  visit("says when the server is away, and recovers with no doubled rows", async (page, server) => {
    const { id } = await server.submit(endless());
    await page.visit(`/jobs/${id}`);
    const banner = page.getByText("The server is not answering");
    for (const halt of ["stop", "kill"]) {
      await eventually(() => rowsCharted(page), "some rows");
      await server[halt]();
      await banner.waitFor();
      const before = await rowsCharted(page);
      await server.start();
      await banner.waitFor({ state: "hidden" });
      await eventually(async () => (await rowsCharted(page)) > before, "rows after the restart");
    }
    await button(page, "Cancel").click();
    await page.locator(".badge.cancelled").waitFor();
    await eventually(() => server.workers().length === 0, "the worker to end");
    const written = readSeries(server.folder(id)).t.length;
    await eventually(async () => (await rowsCharted(page)) >= written, "the last rows");
    assert.equal(await rowsCharted(page), written);
  });

  visit(
    "signs in with a cookie that scripts cannot read, and offers only what is allowed",
    async (page, server) => {
      const [ada, bob] = [await server.addToken("ada"), await server.addToken("bob")];
      const boss = await server.addToken("boss", { admin: true });
      await server.as(ada).submit(endless("Ada's"));
      const bobs = await server.as(bob).submit(endless("Bob's"));
      const signIn = async (token) => {
        await field(page, "Token").fill(token);
        await button(page, "Sign in").click();
      };

      await page.visit(`/jobs/${bobs.id}`);
      await signIn("wrong");
      await page.getByRole("alert").waitFor();
      await assertUsable(page);
      await signIn(ada);
      await page.getByRole("heading", { name: "Bob's" }).waitFor();
      assert.equal(await button(page, "Cancel").count(), 0);
      const [cookie] = await page.context().cookies();
      assert.ok(cookie.httpOnly && cookie.sameSite !== "None");
      const kept = await page.evaluate(() =>
        JSON.stringify([document.cookie, localStorage, sessionStorage]),
      );
      assert.equal(kept, '["",{},{}]');

      await link(page, "Jobs").click();
      await field(page, "Mine").check();
      await rowCount(page, 1);
      await button(page, "Actions for job 1").click();
      await button(page, "Cancel").click();
      await row(page, "Ada's").getByText("Cancelled").waitFor();

      await button(page, "ada").click();
      await button(page, "Sign out").click();
      await signIn(boss);
      await button(page, "boss").waitFor();
      await page.visit(`/jobs/${bobs.id}`);
      await button(page, "Cancel").click();
      await page.locator(".badge.cancelled").waitFor();
    },
  );
});
