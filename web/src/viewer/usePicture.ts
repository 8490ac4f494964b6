// Which frame is on show, and over what range its colours run.
import { useEffect, useRef, useState } from "preact/hooks";
import { epoch } from "../api/events";
import type { FrameEntry } from "../api/types";
import type { Range } from "../ui/math";
import { type Field, rangeOf, reachOf } from "./fields";
import type { Choice, Frames, Picture } from "./frames";

/** Loads one frame at a time and skips to the latest wish, so that scrubbing builds up no queue. */
export function usePicture(frames: Frames, entry: FrameEntry | undefined, choice: Choice) {
  const [loaded, setLoaded] = useState<{ wish?: unknown[]; picture?: Picture; error?: Error }>({});
  const busy = useRef(false);
  const wish = [entry?.index, choice, epoch.value];
  useEffect(() => {
    if (!entry || busy.current || wish.every((part, i) => part === loaded.wish?.[i])) return;
    busy.current = true;
    frames
      .picture(entry, choice)
      .then(
        (picture) => ({ picture }),
        (error: Error) => ({ picture: loaded.picture, error }),
      )
      .then((outcome) => {
        busy.current = false;
        setLoaded({ wish, ...outcome });
      });
  }, [...wish, loaded]);
  return loaded;
}

/**
 * A field's range takes in every frame that the user has stopped at, and so never moves during
 * play. Limits that the user types come first.
 */
export function useRanges(picture: Picture | undefined, playing: boolean) {
  const reaches = useRef(new Map<Field, number>()).current;
  const [typed, setTyped] = useState(new Map<Field, Range>());
  const shown = [picture?.body, picture?.flow].filter((part) => part !== undefined);
  for (const { field, values } of shown) {
    const reach = reaches.get(field) ?? 0;
    if (!playing || reach === 0) reaches.set(field, Math.max(reach, reachOf(values, field)));
  }
  return {
    fields: shown.map(({ field }) => field),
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
