// What `make install` and `make deb` give must work with nothing of the checkout in sight.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { IPD, ROOT, scratch } from "../support/ipd.mjs";
import { startServer } from "../support/server.mjs";

const works = (program, ...args) => spawnSync(program, args).status === 0;
const call = (program, ...args) =>
  execFileSync(program, args, { encoding: "utf8", env: { PATH: process.env.PATH }, cwd: ROOT });

/** Runs make on the program under test, which it must not build again. */
const make = (...words) => call("make", `BUILD=${dirname(IPD)}`, `--old-file=${IPD}`, ...words);

/** A wrapper that runs `program` in place of $IPD, with an empty folder mounted over the checkout. */
function withoutCheckout(t, program) {
  const canMount = works("unshare", "-rm", "mount", "-t", "tmpfs", "none", ROOT);
  if (!canMount) t.diagnostic("this user may not mount, so the checkout stays visible");
  const script = `${canMount ? 'mount -t tmpfs none "$1" && ' : ""}shift 2 && exec "$0" "$@"`;
  return [...(canMount ? ["unshare", "-rm"] : []), "sh", "-c", script, program, ROOT];
}

async function assertServes(t, program) {
  const server = await startServer({ wrapper: withoutCheckout(t, program), cwd: scratch() });
  t.after(() => server.stop());
  assert.match(await (await fetch(server.url)).text(), /<script/);

  const spec = (await server.get("/examples/band-rupture")).json;
  const job = await server.run({
    ...spec,
    time: { end: 0.002 },
    output: { samples: 2, frames: 1 },
  });
  assert.equal(job.summary.time, 0.002);
}

test("make install honours PREFIX and DESTDIR, and make uninstall undoes it", async (t) => {
  const root = scratch();
  const place = ["PREFIX=/opt/my lab", `DESTDIR=${root}`];
  const installed = (path) => join(root, "opt/my lab", path);
  make("install", ...place);
  await assertServes(t, installed("bin/ipd"));

  assert.ok(existsSync(installed("share/ipd/examples/band-rupture.json")));
  const manPage = readFileSync(installed("share/man/man1/ipd.1"), "utf8");
  assert.match(manPage, /^\.SS serve$/m);
  assert.match(manPage, /^\.B \\-\\-threads N$/m);

  make("uninstall", ...place);
  assert.equal(call("find", root, "-type", "f"), "");
});

test("the Debian package holds a working service", {
  skip: !works("dpkg", "--version"),
}, async (t) => {
  const [output, root] = [scratch(), scratch()];
  make("deb", `DEB_FOLDER=${output}`);
  const deb = join(
    output,
    readdirSync(output).find((name) => name.endsWith(".deb")),
  );
  assert.match(call("dpkg-deb", "--field", deb, "Depends"), /libcurl4.*libmicrohttpd.*libsqlite3/);

  call("dpkg-deb", "--extract", deb, root);
  const unit = readFileSync(join(root, "lib/systemd/system/ipd.service"), "utf8");
  const [, program, settings] = unit.match(/^ExecStart=(\S+) serve --config (\S+)$/m);
  assert.match(readFileSync(join(root, settings), "utf8"), /^data = \/var\/lib\/ipd$/m);
  await assertServes(t, join(root, program));
});
