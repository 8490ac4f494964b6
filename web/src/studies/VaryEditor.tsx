// Which values a study varies: a path and a list on each row.

import type { Note } from "../editor/model";
import { NoteList } from "../editor/NoteList";
import {
  asList,
  asNumber,
  flatten,
  type Json,
  oneLine,
  parseValue,
  type Spec,
  toPointer,
  valueAt,
} from "../spec/json";
import { AddButton, IconButton } from "../ui/Icon";
import { Card } from "../ui/Page";
import { CELLS } from "./curves";

export type VaryRow = [path: string, values: string];

export const showValues = (values: Json[]): string => values.map(oneLine).join(", ");

/** JSON values between commas; words need no quotes. */
export function readValues(text: string): Json[] {
  const parsed = parseValue(`[${text}]`);
  return Array.isArray(parsed)
    ? parsed
    : text.split(",").flatMap((part) => (part.trim() ? [parseValue(part.trim())] : []));
}

/** Three grids from the spec's own upwards, which is the least that shows an order. */
export function refinement(spec: Spec): VaryRow {
  const given = valueAt(spec, CELLS.split("."));
  const cells = asNumber(asList(given)[0] ?? given) ?? 32;
  return [CELLS, showValues((cells % 4 === 0 ? [1, 1.5, 2] : [1, 2, 3]).map((by) => by * cells))];
}

function suggestions(spec: Spec): [label: string, row: VaryRow][] {
  const body = valueAt(spec, ["bodies", 0]);
  const ofBody: [string, VaryRow][] = [
    ["Horizon", ["bodies.0.horizon", "2.015, 3.015"]],
    ["Poisson ratio", ["bodies.0.material.numerical_poisson_ratio", "0, 0.4"]],
  ];
  return [["Resolution", refinement(spec)], ...(body ? ofBody : []), ["Another value", ["", ""]]];
}

interface Props {
  name: string;
  rows: VaryRow[];
  /** With its defaults filled in, where that is known. */
  spec: Spec;
  notes: Note[];
  onName(name: string): void;
  onRows(rows: VaryRow[]): void;
}

export function VaryEditor({ name, rows, spec, notes, onName, onRows }: Props) {
  const isAbout = (path: string) => (note: Note) =>
    `${note.pointer}/`.startsWith(`${toPointer(["vary", path])}/`);
  const known = new Map(flatten(spec));
  const replace = (index: number, ...row: VaryRow[]) =>
    onRows([...rows.slice(0, index), ...row, ...rows.slice(index + 1)]);
  return (
    <Card title="What to vary">
      <div class="fields padded">
        <label class="field span-4">
          <span>Study name</span>
          <input
            value={name}
            placeholder="the spec's name"
            onInput={(event) => onName(event.currentTarget.value)}
          />
        </label>
        {rows.map(([path, values], index) => (
          <div class="vary-row">
            <label class="field">
              <span>Path {index + 1}</span>
              <input
                class="code"
                list="paths"
                value={path}
                onInput={(event) => replace(index, [event.currentTarget.value.trim(), values])}
              />
            </label>
            <label class="field">
              <span>Values {index + 1}</span>
              <input
                value={values}
                placeholder={
                  known.has(path) ? `${oneLine(known.get(path))}, …` : "with commas between"
                }
                onInput={(event) => replace(index, [path, event.currentTarget.value])}
              />
            </label>
            <IconButton
              icon="trash"
              label={`Remove path ${index + 1}`}
              onClick={() => replace(index)}
            />
            <NoteList notes={notes.filter(isAbout(path))} />
          </div>
        ))}
        <NoteList notes={notes.filter((note) => !rows.some(([path]) => isAbout(path)(note)))} />
        <div class="adders">
          {suggestions(spec)
            .filter(([, [path]]) => !rows.some(([taken]) => taken === path))
            .map(([label, row]) => (
              <AddButton key={label} label={label} onClick={() => onRows([...rows, row])} />
            ))}
        </div>
        <datalist id="paths">
          {[...known.keys()].map((path) => (
            <option key={path} value={path} />
          ))}
        </datalist>
      </div>
    </Card>
  );
}
