// deploy/nginx.conf, run by real nginx with only its port and paths changed.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, scratch, until } from "../support/ipd.mjs";
import { endless, execute, serve } from "./support.mjs";

const NAME = "ipd.example.org";

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

/** Gives its URL, and the options with which curl trusts it and finds it on loopback. */
async function startProxy(t, server, folder) {
  const [certificate, key, settings] = ["ipd.pem", "ipd.key", "nginx.conf"].map((name) =>
    join(folder, name),
  );
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes".split(" ");
  await execute("openssl", ...request, "-subj", `/CN=${NAME}`, "-out", certificate, "-keyout", key);
  const port = await freePort();
  const site = readFileSync(join(ROOT, "deploy/nginx.conf"), "utf8")
    .replace("listen 443", `listen 127.0.0.1:${port}`)
    .replace("/etc/ssl/certs/ipd.pem", certificate)
    .replace("/etc/ssl/private/ipd.key", key)
    .replace("http://127.0.0.1:8080", server.url);
  const spools = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (kind) => `${kind}_temp_path spool;`,
  );
  const main = "daemon off; master_process off; pid nginx.pid; events {}";
  writeFileSync(settings, `${main} http { access_log off; ${spools.join(" ")}\n${site}}`);

  const nginx = spawn("/usr/sbin/nginx", ["-p", folder, "-c", settings, "-e", "stderr"], {
    stdio: "ignore",
  });
  t.after(() => nginx.kill());
  const trust = [
    "--cacert",
    certificate,
    "--resolve",
    `${NAME}:${port}:127.0.0.1`,
    "--noproxy",
    "*",
  ];
  return { origin: `https://${NAME}:${port}`, trust };
}

test("behind nginx, TLS carries sign-in, submissions, uploads and live streams", async (t) => {
  const server = await serve(t);
  const secret = await server.addToken("ada");
  const folder = scratch();
  const { origin, trust } = await startProxy(t, server, folder);
  const jar = join(folder, "cookies");
  const words = (path) => [
    ...trust,
    "-s",
    "-b",
    jar,
    "-H",
    `Origin: ${origin}`,
    `${origin}/api/v1${path}`,
  ];
  const curl = (path, ...more) => execute("curl", ...words(path), ...more);
  await until(() => curl("/health").catch(() => false), "nginx");

  assert.equal(JSON.parse(await curl("/jobs")).status, 401);
  const signIn = await curl(
    "/session",
    "-iXPOST",
    "-c",
    jar,
    "-H",
    `Authorization: Bearer ${secret}`,
  );
  assert.match(signIn, /HttpOnly; SameSite=Strict; Secure/);

  writeFileSync(join(folder, "mesh"), Buffer.alloc(3e6));
  assert.equal(JSON.parse(await curl("/files", "--data-binary", `@${folder}/mesh`)).bytes, 3e6);

  // Its one row is far too little to fill a proxy's buffer.
  const job = JSON.parse(await curl("/jobs", "-d", JSON.stringify(endless({ samples: 1 }))));
  assert.equal(job.owner, "ada");
  const follower = spawn("curl", [
    ...words(`/jobs/${job.id}/series?follow=true`),
    "-N",
    "--compressed",
  ]);
  const exit = once(follower, "close");
  assert.match(String(await once(follower.stdout, "data")), /^t,step,dt,/);
  follower.stdout.resume();
  await curl(`/jobs/${job.id}/cancel`, "-XPOST");
  assert.deepEqual(await exit, [0, null]);
});
