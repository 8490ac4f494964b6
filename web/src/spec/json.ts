// A spec that is being typed may be any JSON at all, so it is read with care and changed by path.

export type Json = null | boolean | number | string | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json | undefined };
export type Spec = JsonObject;
export type Path = readonly (string | number)[];

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export const asObject = (value: Json | undefined): JsonObject => (isObject(value) ? value : {});
export const asList = (value: Json | undefined): Json[] => (Array.isArray(value) ? value : []);
export const objects = (value: Json | undefined): JsonObject[] => asList(value).map(asObject);

/** Like the server, this takes "0.01" for 0.01. */
export function asNumber(value: Json | undefined): number | undefined {
  const number = typeof value === "string" && value.trim() ? Number(value) : value;
  return typeof number === "number" && Number.isFinite(number) ? number : undefined;
}

export function asText(value: Json | undefined): string {
  return typeof value === "string" ? value : (JSON.stringify(value) ?? "");
}

/** A keyword in its clean form: "Neo-Hookean" is neo_hookean. */
export const asWord = (value: Json | undefined): string =>
  asText(value).trim().toLowerCase().replace(/[-\s]/g, "_");

/** What a user typed as a value: JSON if it is that, and else a string. */
export function parseValue(text: string): Json {
  try {
    return JSON.parse(text);
  } catch {
    return asNumber(text) ?? text;
  }
}

export function valueAt(root: Json | undefined, path: Path): Json | undefined {
  return path.reduce<Json | undefined>(
    (value, key) => (Array.isArray(value) ? value[Number(key)] : asObject(value)[key]),
    root,
  );
}

/** A copy with one value changed. Undefined removes it, and any parent that this leaves empty. */
export function withValue(root: Json | undefined, path: Path, value?: Json): Json | undefined {
  const [key, ...rest] = path;
  if (key === undefined) return value;
  const child = withValue(valueAt(root, [key]), rest, value);
  if (typeof key === "number") {
    const list = [...asList(root)];
    // An entry whose last field is cleared keeps its place.
    if (child === undefined && rest.length === 0) list.splice(key, 1);
    else list[key] = child ?? {};
    return list.length > 0 ? list : undefined;
  }
  const object = { ...asObject(root), [key]: child };
  if (child === undefined) delete object[key];
  return Object.keys(object).length > 0 ? object : undefined;
}

export function toPointer(path: Path): string {
  return path.map((key) => `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`).join("");
}

/** Every value by its dotted path, as `--set` spells it. A vector counts as one value. */
export function flatten(value: Json | undefined, path: Path = []): [string, Json][] {
  if (value === undefined) return [];
  if (!isObject(value) && !asList(value).some(isObject)) return [[path.join("."), value]];
  return Object.entries(value as JsonObject).flatMap(([key, v]) => flatten(v, [...path, key]));
}

/** Whether a key holds something, at any depth. An empty list is nothing. */
export function mentions(value: Json | undefined, key: string): boolean {
  if (typeof value !== "object" || value === null) return false;
  const own = asObject(value)[key];
  if (Array.isArray(own) ? own.length > 0 : own !== undefined) return true;
  return Object.values(value).some((member) => mentions(member, key));
}

const LINE_WIDTH = 72;

export function oneLine(value: Json | undefined): string {
  if (Array.isArray(value)) return `[${value.map(oneLine).join(", ")}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, v]) => `${JSON.stringify(key)}: ${oneLine(v)}`);
  return `{${members.join(", ")}}`;
}

/** JSON as a person would lay it out: what fits on a line stays on one. */
export function prettyJson(value: Json | undefined, indent = "", lead = 0): string {
  const line = oneLine(value);
  if (typeof value !== "object" || !value || indent.length + lead + line.length <= LINE_WIDTH)
    return line;
  const list = Array.isArray(value);
  const lines = Object.entries(value).map(([key, member]) => {
    const name = list ? "" : `${JSON.stringify(key)}: `;
    return `${indent}  ${name}${prettyJson(member, `${indent}  `, name.length)}`;
  });
  return `${list ? "[" : "{"}\n${lines.join(",\n")}\n${indent}${list ? "]" : "}"}`;
}
