// Who gets in, and what they may change.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ipd, scratch } from "../support/ipd.mjs";
import { OPERATIONS } from "./contract.mjs";
import { assertProblem, band, occupy, serve } from "./support.mjs";

const token = (server, ...words) => ipd(["token", ...words, "--data", server.data]);

const STUDY = { name: "One case", spec: band(), vary: { "fluid.density": [1] } };

/** Calls an operation on job or study 1, and gives the status without waiting for a stream to end. */
async function statusOf(client, { method, template, root }, headers) {
  const values = { id: 1, index: 0, name: "band-rupture", file: client.file };
  const path = template.replace(/\{(\w+)\}/g, (_, word) => values[word]);
  const body = template.startsWith("/studies") ? STUDY : band();
  const options = { root, headers, body: method === "POST" ? body : undefined };
  if (path !== "/events") return (await client.request(method, path, options)).status;
  const stream = await client.open(path, options);
  stream.close();
  return stream.status;
}

test("every route but /health refuses no token, a made-up one and a revoked one", async (t) => {
  const server = await serve(t);
  await server.run(band());
  const revoked = await server.addToken("gone", { admin: true });
  assert.equal((await server.as(revoked).get("/jobs")).status, 200);
  assert.equal((await token(server, "revoke", "gone")).status, 0);
  for (const secret of [undefined, "ipd_made-up", revoked]) {
    for (const operation of OPERATIONS) {
      const expected = operation.template === "/health" ? 200 : 401;
      assert.equal(await statusOf(server.as(secret), operation), expected, operation.operationId);
    }
  }
  assert.match((await server.get("/jobs")).headers["www-authenticate"], /^Bearer/);
  assert.equal((await server.get("/", { root: true })).status, 200);
});

test("on every route, members see all jobs and change only their own", async (t) => {
  const server = await serve(t);
  const owner = server.as(await server.addToken("Åsa"));
  const other = server.as(await server.addToken("bo"));
  const admin = server.as(await server.addToken("root", { admin: true }));
  assert.equal((await owner.run(band())).owner, "Åsa");
  assert.equal((await owner.post("/studies", STUDY)).status, 201);
  other.file = (await owner.post("/files", "x,y,volume\n")).json.id;
  for (const operation of OPERATIONS) {
    const status = await statusOf(other, operation);
    const changesIt = operation.method !== "GET" && operation.template.includes("{");
    assert.ok(changesIt ? status === 403 : status < 300, `${operation.operationId}: ${status}`);
  }
  const { id } = await occupy(owner);
  assert.equal((await owner.post(`/jobs/${id}/pause`)).status, 200);
  assert.equal((await admin.post(`/jobs/${id}/cancel`)).status, 200);
  assert.equal((await admin.delete("/jobs/1")).status, 204);
});

test("with no tokens, every route refuses a foreign Host or Origin", async (t) => {
  const server = await serve(t);
  const { port } = new URL(server.url);
  for (const headers of [{ host: "other.example" }, { origin: "http://other.example" }]) {
    for (const operation of OPERATIONS) {
      assert.equal(await statusOf(server, operation, headers), 403, operation.operationId);
    }
  }
  const cases = [
    [403, { host: "127.0.0.1.other.example" }],
    [403, { host: `localhost.other.example:${port}` }],
    [403, { host: "localhost", "x-forwarded-proto": "https" }],
    [403, { origin: "null" }],
    [403, { origin: "http://127.0.0.1:1" }],
    [200, { host: `LOCALHOST:${port}` }],
    [200, { host: `[::1]:${port}` }],
    [200, { origin: server.url }],
  ];
  for (const [status, headers] of cases) {
    assert.equal((await server.get("/jobs", { headers })).status, status, JSON.stringify(headers));
  }
  assert.deepEqual((await server.get("/session")).json, {
    owner: "local",
    admin: true,
    tokens: false,
  });
});

test("listening beyond loopback with no token is refused", async () => {
  const { status, stderr } = await ipd(["serve", "--listen", "0.0.0.0:0", "--data", scratch()]);
  assert.equal(status, 2);
  assert.match(stderr, /beyond loopback, with no token.*ipd token add/);
});

test("tokens are made, listed and revoked with no daemon, and only hashes are stored", async () => {
  const server = { data: join(scratch(), "new") };
  const made = await token(server, "add", "ada", "--admin");
  assert.match(made.stdout, /^ipd_[\w-]{43}\n$/);
  await token(server, "add", "ada");
  for (const name of readdirSync(server.data)) {
    assert.ok(!readFileSync(join(server.data, name)).includes(made.stdout.slice(4, -1)), name);
  }
  assert.equal((await token(server, "revoke", "ada", "--id", 1)).status, 0);
  assert.match(
    (await token(server, "list")).stdout,
    /\n1 +admin .* revoked +ada\n2 +member .* in use +ada\n$/,
  );
  const leaked = (await token(server, "add", "ada")).stdout.trim();
  assert.equal((await token(server, "revoke", leaked)).stdout, "Revoked 1 token of ada.\n");
  for (const words of [
    ["revoke", "nobody"],
    ["add"],
    ["add", "a\nb"],
    ["add", "x".repeat(65)],
    ["make", "a"],
  ]) {
    assert.equal((await token(server, ...words)).status, 2, String(words));
  }
});

test("a sign-in's cookie works until sign-out or revocation, and only for our own pages", async (t) => {
  const server = await serve(t);
  const secret = await server.addToken("ada");
  const signIn = async () => {
    const [cookie] = (await server.as(secret).post("/session")).headers["set-cookie"];
    assert.match(cookie, /; HttpOnly; SameSite=Strict$/);
    assert.ok(!cookie.includes(secret));
    return { cookie: cookie.split(";")[0] };
  };
  const [first, second] = [await signIn(), await signIn()];
  const session = await server.get("/session", { headers: first });
  assert.deepEqual(session.json, { owner: "ada", admin: false, tokens: true });
  const foreign = { ...first, origin: "http://other.example" };
  assertProblem(await server.post("/jobs", band(), { headers: foreign }), 403, /Origin/);

  await server.delete("/session", { headers: first });
  assertProblem(await server.get("/jobs", { headers: first }), 401, /revoked or expired/);
  const stream = await server.open("/events", { headers: second });
  assert.equal(stream.status, 200);
  await token(server, "revoke", "ada");
  assert.equal((await server.get("/jobs", { headers: second })).status, 401);
  assert.equal(await stream.ended, false);
});
