// The schema and the engine agree, both ways, on keys, defaults, words, ranges and lengths.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ipd, ROOT, readJson } from "../support/ipd.mjs";
import { accepts, places, subschemas, valueAt } from "./schema.mjs";

const specsIn = (folder) =>
  readdirSync(join(ROOT, folder)).map((name) => readJson(ROOT, folder, name));

async function check(spec) {
  const { stdout } = await ipd(["check", "-", "--json"], { input: JSON.stringify(spec) });
  const result = JSON.parse(stdout);
  const faultAt = (pointer) => result.errors.find((error) => error.pointer === pointer)?.detail;
  return { ...result, faultAt };
}

/** A copy with new values at some pointers. `undefined` leaves a key out. */
function changed(spec, pointers, value) {
  const copy = structuredClone(spec);
  for (const pointer of pointers) {
    const cut = pointer.lastIndexOf("/");
    valueAt(copy, pointer.slice(0, cut))[pointer.slice(cut + 1)] = value;
  }
  return JSON.parse(JSON.stringify(copy));
}

const [plane, space] = await Promise.all(
  specsIn("tests/spec/fixtures").map(async (fixture) => (await check(fixture)).spec),
);

// Its file is not there, which is a fault that the tests below do not look at.
const meshed = changed(space, ["/bodies/1"], {
  shape: { type: "file", path: "absent.msh", scale: 2, translate: [0, 0, 0] },
  material: space.bodies[0].material,
  constraints: [{ region: { group: "base" } }],
});

/** One place for each value of `identify`: the last that the specs have. */
function sample(specs, identify) {
  const all = specs.flatMap((spec) => [...places(spec)].map((place) => ({ spec, ...place })));
  return [...new Map(all.map((place) => [identify(place), place])).values()];
}

const objects = sample([meshed, plane, space], (place) => place.at).filter(
  (place) => place.rules.properties,
);

/** As pairs of a spec and its places, since the engine can judge many places at once. */
const bySpec = (chosen) =>
  [...new Set(chosen.map((place) => place.spec))].map((spec) => [
    spec,
    chosen.filter((place) => place.spec === spec),
  ]);

test("every example is valid as written and in its clean form, and has no warning", async () => {
  for (const example of specsIn("schema/examples")) {
    const { errors, warnings, spec } = await check(example);
    assert.deepEqual([...errors, ...warnings], [], example.name);
    assert.ok(example.description && accepts(example) && accepts(spec), example.name);
  }
});

test("every field has a description, and every kind of object is tried here", () => {
  const tried = new Set(objects.map((place) => place.at));
  for (const { at, part } of subschemas()) {
    if (part.type !== "object") continue;
    assert.ok(tried.has(at), `no fixture has a ${at}`);
    for (const [key, field] of Object.entries(part.properties)) {
      assert.ok(field.description, `${at}/${key}`);
    }
  }
});

test("both know the same keys", async () => {
  for (const [spec, here] of bySpec(objects)) {
    const strays = here.map(({ pointer }) => `${pointer}/qqq`);
    const { faultAt } = await check(changed(spec, strays, 1));
    for (const { pointer, value, at, rules } of here) {
      const keys = faultAt(`${pointer}/qqq`).match(/here are (.*)\./)[1];
      const known = Object.keys(rules.properties).filter((key) => key !== "$schema");
      assert.deepEqual(keys.split(", ").sort(), known.sort(), pointer);
      assert.ok(!accepts({ ...value, qqq: 1 }, at), pointer);
    }
  }
});

/** A default that is an object is filled in further, and vectors are shown as they are in 2D. */
function assertDefault(filled, fallback, pointer) {
  if (typeof fallback !== "object") return assert.equal(filled, fallback, pointer);
  for (const key of Object.keys(fallback)) assertDefault(filled[key], fallback[key], pointer);
}

test("both need the same keys, and give the others the same defaults", async () => {
  const neededIn3d = "axis";
  for (const { spec, pointer, value, rules } of objects) {
    for (const key of Object.keys(value)) {
      const field = `${pointer}/${key}`;
      const without = changed(spec, [field], undefined);
      const result = await check(without);
      const fallback = rules.properties[key].default;
      if (!accepts(without) || key === neededIn3d) {
        assert.ok(result.errors.length > 0, `only the engine does without ${field}`);
      } else if (result.spec && fallback !== undefined) {
        assertDefault(valueAt(result.spec, field), fallback, field);
      } else {
        assert.doesNotMatch(result.faultAt(field) ?? "", /missing/, field);
      }
    }
  }
});

test("both know the same words", async () => {
  const wordsOf = (field) => field.enum ?? [field.const];
  for (const { spec, pointer, rules, kinds } of objects) {
    for (const [key, field] of Object.entries(rules.properties)) {
      if (typeof wordsOf(field)[0] !== "string") continue;
      const words = (kinds ?? [rules]).flatMap(({ properties }) =>
        properties[key] ? wordsOf(properties[key]) : [],
      );
      const at = `${pointer}/${key}`;
      const choices = (await check(changed(spec, [at], 0))).faultAt(at).matchAll(/"(\w+)"/g);
      assert.deepEqual([...choices].map((match) => match[1]).sort(), words.sort(), at);
    }
  }
});

/** Sets every number, or every text, at once. That leaves no shape to build, so it is quick. */
async function assertSameVerdicts(kind, values, complaint) {
  const isWord = (rules) => rules.enum || typeof rules.const === "string";
  for (const spec of [plane, meshed]) {
    const here = [...places(spec)].filter((p) => typeof p.value === kind && !isWord(p.rules));
    const pointers = here.map((place) => place.pointer);
    for (const value of values) {
      const { faultAt } = await check(changed(spec, pointers, value));
      for (const { pointer, declared } of here) {
        const what = `${pointer} = ${String(value).slice(0, 20)}`;
        if (accepts(value, declared)) assert.doesNotMatch(faultAt(pointer) ?? "", complaint, what);
        else assert.ok(faultAt(pointer), `only the engine accepts ${what}`);
      }
    }
  }
}

const boundsOf = (...keywords) => [
  ...new Set([...subschemas()].flatMap(({ part }) => keywords.flatMap((key) => part[key] ?? []))),
];

test("both accept the same numbers, at each bound and on either side of it", async () => {
  const bounds = boundsOf("minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum");
  const step = (bound) => (bound > 10 && bound < 1e15 ? 1 : 1e-9 * (Math.abs(bound) || 1));
  const values = bounds.flatMap((bound) => [bound - step(bound), bound, bound + step(bound)]);
  await assertSameVerdicts(
    "number",
    values,
    /out of range|not whole|to compute|every bond|negative/,
  );
});

test("both accept the same text", async () => {
  const lengths = boundsOf("maxLength").flatMap((most) => [most, most + 1]);
  const values = ["", "a.b", "a,b", 'a"b', "-a", "＝a", "a-b", " a", "a ", "a\nb", "\x1b", "\x85"];
  values.push(...lengths.map((length) => "𝒜".repeat(length)));
  await assertSameVerdicts("string", values, /character|column names, so it|space/);
});

test("both accept lists of the same lengths", async () => {
  const samples = sample([plane, meshed], (place) => place.declared);
  const lists = samples.filter(({ value, rules }) => value.length && rules.maxItems > 3);
  for (const { spec, pointer, value, rules } of lists) {
    const faultWith = async (length) =>
      (await check(changed(spec, [pointer], Array(length).fill(value[0])))).faultAt(pointer);
    assert.match(await faultWith(rules.maxItems + 1), RegExp(`limit is ${rules.maxItems}\\.`));
    if (rules.minItems) {
      assert.match(await faultWith(rules.minItems - 1), RegExp(`at least ${rules.minItems}\\.`));
    } else {
      assert.equal(await faultWith(0), undefined, pointer);
    }
  }
});

const manual = readFileSync(join(ROOT, "docs/spec.md"), "utf8");

test("the manual names every field", () => {
  for (const { part } of subschemas()) {
    for (const key of Object.keys(part.type === "object" ? part.properties : {})) {
      assert.match(manual, RegExp(`[\`.]${key.replace("$", "\\$")}[\`.]`), key);
    }
  }
});

test("the manual's first spec is sound", async () => {
  const { errors, warnings } = await check(JSON.parse(manual.match(/```json(.*?)```/s)[1]));
  assert.deepEqual([...errors, ...warnings], []);
});
