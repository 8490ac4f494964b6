// Which frame is on show, and over what range its colours run.
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { ApiError } from "../api/client";
import { epoch } from "../api/events";
import { useResource } from "../api/resource";
import type { FrameEntry, FrameList, Job } from "../api/types";
import type { Cursor } from "../charts/cursor";
import { progressMark } from "../charts/useSeries";
import { isOpen } from "../jobs/state";
import { nearestIndex, type Range } from "../ui/math";
import { type Field, rangeOf, reachOf } from "./fields";
import { type Choice, Frames, type Picture } from "./frames";

/** Loads one frame at a time and skips to the latest wish, so that scrubbing builds up no queue. */
function useLatest(frames: Frames, entry: FrameEntry | undefined, choice: Choice) {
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

function whyEmpty(job: Job, list: FrameList | undefined): string | undefined {
  if (!list) return "Loading…";
  if (list.expired) return "This job's frames have expired. Run it again to see them.";
  if (list.frames.length > 0) return undefined;
  return isOpen(job.state) ? "No frame has been written yet." : "This job wrote no frames.";
}

/** The frame nearest to the cursor, or a message that says why there is none. */
export function usePicture(job: Job, choice: Choice, cursor: Cursor) {
  const list = useResource<FrameList>(`/jobs/${job.id}/frames`);
  useEffect(() => void list.refresh(), [progressMark(job)]);
  const entries = list.data?.frames ?? [];
  const times = useMemo(() => entries.map((entry) => entry.time), [list.data]);
  const index = nearestIndex(times, cursor.shown.value ?? Number.POSITIVE_INFINITY);

  const frames = useMemo(() => new Frames(job.id), [job.id]);
  const { picture, error } = useLatest(frames, entries[index], choice);
  const upcoming = cursor.playing.value ? entries[index + 1] : undefined;
  useEffect(() => {
    // A failure shows when the frame's turn comes.
    if (upcoming) frames.picture(upcoming, choice).catch(() => {});
  }, [upcoming]);

  const lasting = error instanceof ApiError && error.passing ? undefined : error;
  const message = (list.error ?? lasting)?.message ?? whyEmpty(job, list.data);
  return { entries, index, picture, message };
}

export type Ranges = ReturnType<typeof useRanges>;

/**
 * A field's range takes in every frame that the user has stopped at, and so never moves during
 * play. Limits that the user types come first.
 */
export function useRanges(picture: Picture | undefined, playing: boolean) {
  const reaches = useRef(new Map<Field, number>()).current;
  const [typed, setTyped] = useState(new Map<Field, Range>());
  const shown = [picture?.body, picture?.flow].filter((part) => part !== undefined);
  useMemo(() => {
    for (const { field, values } of shown) {
      const reach = reaches.get(field) ?? 0;
      if (!playing || reach === 0) reaches.set(field, Math.max(reach, reachOf(values, field)));
    }
  }, [picture, typed]);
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
