// JSON text as tokens, to colour it and to find where a pointer lies. It need not be valid.
import { toPointer } from "./json";

const TOKEN =
  /(?<comment>\/\/.*|\/\*[\s\S]*?(?:\*\/|$))|(?<key>"(?:[^"\\\n]|\\.)*"(?=\s*:))|(?<string>"(?:[^"\\\n]|\\.)*"?)|(?<literal>[\w.+-]+)|(?<space>\s+)|[\s\S]/g;

export interface Token {
  /** A group of TOKEN, or "mark" for punctuation. */
  kind: string;
  text: string;
}

export function tokenize(text: string): Token[] {
  return [...text.matchAll(TOKEN)].map(({ 0: matched, groups = {} }) => ({
    kind: Object.keys(groups).find((name) => groups[name] !== undefined) ?? "mark",
    text: matched,
  }));
}

/** The line, from 1, on which each value starts, by its JSON pointer. */
export function pointerLines(text: string): Map<string, number> {
  const lines = new Map<string, number>();
  const path: (string | number)[] = [];
  let line = 1;
  for (const token of tokenize(text)) {
    const last = path.length - 1;
    const key = path[last];
    const opens = token.text === "{" || token.text === "[";
    if (opens || token.kind === "string" || token.kind === "literal")
      lines.set(toPointer(path), line);
    if (opens) path.push(token.text === "[" ? 0 : "");
    else if (token.text === "}" || token.text === "]") path.pop();
    else if (token.kind === "key" && last >= 0) path[last] = token.text.slice(1, -1);
    else if (token.text === "," && typeof key === "number") path[last] = key + 1;
    line += token.text.split("\n").length - 1;
  }
  return lines;
}

/** `pointer` if it is known, or else its nearest ancestor that is. */
export function nearestKnown(pointer: string, known: { has(pointer: string): boolean }): string {
  if (pointer === "" || known.has(pointer)) return pointer;
  return nearestKnown(pointer.slice(0, Math.max(pointer.lastIndexOf("/"), 0)), known);
}

/** The text without the comments and trailing commas that the server forgives. */
export function strictText(text: string): string {
  const tokens = tokenize(text).filter(({ kind }) => kind !== "comment" && kind !== "space");
  const trailing = (index: number) => /^[\]}]$/.test(tokens[index + 1]?.text ?? "");
  return tokens.map((token, i) => (token.text === "," && trailing(i) ? "" : token.text)).join(" ");
}
