// job.schema.json, and the part of it that describes each value of a spec.
import Ajv from "ajv/dist/2020.js";
import { ROOT, readJson } from "../support/ipd.mjs";

const schema = readJson(ROOT, "schema/job.schema.json");

const ajv = new Ajv({ strict: true, strictRequired: false, inlineRefs: false });
ajv.addSchema(schema, "job");

/** Whether the schema, or its part at a pointer, accepts a value. */
export const accepts = (value, at = "") => ajv.getSchema(`job#${at}`)(value);

export const valueAt = (root, pointer) =>
  pointer
    .split("/")
    .slice(1)
    .reduce((value, step) => value?.[step], root);

/** Follows references, and the one alternative that fits the value. `kinds` are all of those. */
function resolve(at, value) {
  const { $ref, ...rules } = valueAt(schema, at);
  const kinds = rules.type ? undefined : rules.oneOf;
  const fitting = kinds?.findIndex((_, index) => accepts(value, `${at}/oneOf/${index}`));
  if (!$ref && !kinds) return { at, rules };
  const inner = resolve($ref ? $ref.slice(1) : `${at}/oneOf/${fitting}`, value);
  return { kinds, ...inner, rules: { ...inner.rules, ...rules } };
}

/** Every value of a valid spec, as {pointer, value, declared, at, rules, kinds}. */
export function* places(value, pointer = "", declared = "") {
  const place = { pointer, value, declared, ...resolve(declared, value) };
  yield place;
  if (typeof value !== "object") return;
  for (const [key, inner] of Object.entries(value)) {
    const step = Array.isArray(value) ? "items" : `properties/${key}`;
    yield* places(inner, `${pointer}/${key}`, `${place.at}/${step}`);
  }
}

/** Every object within the schema, whatever its role. */
export function* subschemas(part = schema, at = "") {
  yield { at, part };
  for (const [key, inner] of Object.entries(part)) {
    if (typeof inner === "object") yield* subschemas(inner, `${at}/${key}`);
  }
}
