// Holds replies to schema/openapi.json. Every reply that an API test sees passes through here.
import assert from "node:assert/strict";
import Ajv from "ajv/dist/2020.js";
import { ROOT, readJson } from "../support/ipd.mjs";

export const OPENAPI = readJson(ROOT, "schema/openapi.json");

const ajv = new Ajv({
  strict: false,
  formats: { "date-time": /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z$/ },
}).addSchema(OPENAPI, "api");

/** Each as {method, template, root, isPublic, parameters, responses}. */
export const OPERATIONS = Object.entries(OPENAPI.paths).flatMap(([template, item]) =>
  ["get", "post", "delete"]
    .filter((method) => item[method])
    .map((method) => ({
      ...item[method],
      method: method.toUpperCase(),
      template,
      root: Boolean(item.servers),
      isPublic: item[method].security?.length === 0,
    })),
);

const resolve = (node) =>
  node?.$ref
    ? node.$ref
        .split("/")
        .slice(1)
        .reduce((at, key) => at[key], OPENAPI)
    : node;

export function assertShape(name, value) {
  const validate = ajv.getSchema(`api#/components/schemas/${name}`);
  assert.ok(validate(value), `not a ${name}: ${ajv.errorsText(validate.errors)}`);
}

function findOperation(method, pathname) {
  const matches = ({ template }) =>
    new RegExp(`^${template.replace(/\{\w+\}/g, "[^/]+")}$`).test(pathname);
  return OPERATIONS.find((operation) => operation.method === method && matches(operation));
}

export function assertDocumented(method, path, reply) {
  const url = new URL(path, "http://localhost");
  const operation = findOperation(method, url.pathname);
  if (!operation) {
    if (reply.status >= 400 && method !== "HEAD") assertShape("Problem", reply.json);
    return;
  }
  const what = `${method} ${operation.template}`;
  const known = (operation.parameters ?? []).map((parameter) => resolve(parameter).name);
  for (const name of url.searchParams.keys()) assert.ok(known.includes(name), `${what}?${name}`);

  const response = resolve(operation.responses[reply.status]);
  assert.ok(response, `${what} gave an undocumented ${reply.status}: ${reply.text}`);
  for (const name of Object.keys(response.headers ?? {})) {
    assert.ok(!response.headers[name].required || reply.headers[name.toLowerCase()], name);
  }
  if (!response.content) return assert.equal(reply.text, "");

  const media = response.content[reply.headers["content-type"].split(";")[0]];
  assert.ok(media, `${what} gave an undocumented ${reply.headers["content-type"]}`);
  if (media.schema?.$ref) assertShape(media.schema.$ref.split("/").at(-1), reply.json);
}
