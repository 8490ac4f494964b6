// The form's layout, applied to one spec.
import type { Finding } from "../api/types";
import {
  asList,
  asObject,
  asWord,
  type Json,
  type JsonObject,
  type Path,
  type Spec,
  toPointer,
  valueAt,
} from "../spec/json";
import { nearestKnown } from "../spec/tokens";
import { add, dimensionOf, domainOf, extent } from "../spec/vector";
import { type Control, type Place, SECTIONS, type Variant } from "./layout";

export interface Note extends Finding {
  kind: "fault" | "warning";
}

export const pathOf = (base: Path, { key }: Control): Path =>
  key ? [...base, ...key.split(".")] : base;

export function shownControls(spec: Spec, controls: Control[], base: Path): Control[] {
  const parent = asObject(valueAt(spec, base));
  return controls.filter((control) => control.when?.(parent, dimensionOf(spec)) ?? true);
}

export function caseOf(variant: Variant, value: Json | undefined): string {
  return asWord(asObject(value)[variant.tag] ?? variant.fallback);
}

export function placeIn(spec: Spec): Place {
  const box = domainOf(spec) ?? { min: [0, 0, 0], max: [1, 1, 1] };
  const tidy = (value: number) => Number(value.toPrecision(6));
  const cut = (vector: readonly number[]) => vector.slice(0, dimensionOf(spec));
  return {
    at: (share) => cut(add(box.min, extent(box), share)).map(tidy),
    length: (share) => tidy(share * Math.min(...cut(extent(box)))),
  };
}

/** The object turned into another case of its variant, keeping the fields that both have. */
export function switched(
  variant: Variant,
  old: JsonObject,
  name: string,
  spec: Spec,
): Json | undefined {
  if (name === variant.fallback) return undefined;
  const { controls = [], make } = variant.cases[name] ?? {};
  const kept = Object.entries(old).filter(([key]) =>
    controls.some((control) => control.key === key),
  );
  return { [variant.tag]: name, ...make?.(placeIn(spec), 0), ...Object.fromEntries(kept) };
}

/** The pointer of every control that the form shows for this spec. */
function pointersOf(spec: Spec, controls: Control[], base: Path): string[] {
  return shownControls(spec, controls, base).flatMap((control) => {
    const path = pathOf(base, control);
    const value = valueAt(spec, path);
    const own = toPointer(path);
    if (control.kind === "variant")
      return [
        own,
        ...pointersOf(spec, control.cases[caseOf(control, value)]?.controls ?? [], path),
      ];
    if (control.kind !== "list") return [own];
    const items = asList(value).map((_, index) => [...path, index]);
    return [
      own,
      ...items.flatMap((item) => [toPointer(item), ...pointersOf(spec, control.controls, item)]),
    ];
  });
}

/** Each note under the pointer of its field, or of the nearest control around it; "" for the rest. */
export function placeNotes(spec: Spec, notes: Note[]): Map<string, Note[]> {
  const known = new Set(pointersOf(spec, Object.values(SECTIONS).flat(), []));
  const placed = new Map<string, Note[]>();
  for (const note of notes) {
    const pointer = nearestKnown(note.pointer, known);
    placed.set(pointer, [...(placed.get(pointer) ?? []), note]);
  }
  return placed;
}
