// The range over which each field's colours run.
//
// It takes in every frame that the user has stopped at, and a survey of the frames that are about to
// be played. So it never moves during play. Limits that the user types come first.
import { useMemo, useRef, useState } from "preact/hooks";
import type { Range } from "../ui/math";
import { type Field, rangeOf, reachOf } from "./fields";
import type { Picture } from "./frames";

export type Ranges = ReturnType<typeof useRanges>;

const partsOf = (picture?: Picture) =>
  [picture?.body, picture?.flow].filter((part) => part !== undefined);

export function useRanges(picture: Picture | undefined, playing: boolean, survey?: Picture[]) {
  const reaches = useRef(new Map<Field, number>()).current;
  const [typed, setTyped] = useState(new Map<Field, Range>());
  const still = playing ? undefined : picture;
  useMemo(() => {
    for (const { field, values } of [still, ...(survey ?? [])].flatMap(partsOf))
      reaches.set(field, Math.max(reaches.get(field) ?? 0, reachOf(values, field)));
  }, [still, survey, typed]);
  return {
    fields: partsOf(picture).map(({ field }) => field),
    of: (field: Field) => typed.get(field) ?? rangeOf(field, reaches.get(field) ?? 0),
    /** With no range, fits the frame on show. */
    set(field: Field, range?: Range) {
      const next = new Map(typed);
      if (range) next.set(field, range);
      else next.delete(field);
      reaches.delete(field);
      setTyped(next);
    },
  };
}
