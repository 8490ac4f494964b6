// Which frame is on show.
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { ApiError } from "../api/problem";

import { RETRY_MS, useResource } from "../api/resource";
import type { FrameEntry, FrameList, Job } from "../api/types";
import type { Cursor } from "../charts/cursor";
import { progressMark } from "../charts/useSeries";
import { isOpen } from "../jobs/state";
import { nearestIndex } from "../ui/math";
import { type Choice, Frames, type Picture } from "./frames";

/** Loads one frame at a time and skips to the latest wish, so that scrubbing builds up no queue. */
function useLatest(frames: Frames, entry: FrameEntry | undefined, choice: Choice) {
  const [loaded, setLoaded] = useState<{ wish?: unknown[]; picture?: Picture; error?: Error }>({});
  const busy = useRef(false);
  const wish = [entry?.index, choice];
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

  const passing = loaded.error instanceof ApiError && loaded.error.passing;
  useEffect(() => {
    if (!passing) return;
    const timer = setTimeout(() => setLoaded({ picture: loaded.picture }), RETRY_MS);
    return () => clearTimeout(timer);
  }, [loaded]);
  return { picture: loaded.picture, error: passing ? undefined : loaded.error };
}

const SURVEYED_FRAMES = 6;

/** A few of the frames that play is about to show, from which its colour ranges are set. */
function useSurvey(frames: Frames, ahead: FrameEntry[], choice: Choice, playing: boolean) {
  const occasion = useMemo(() => ({}), [playing, choice]);
  const [survey, setSurvey] = useState<{ occasion: object; pictures: Picture[] }>();
  useEffect(() => {
    if (!playing) return;
    const stride = Math.ceil(ahead.length / SURVEYED_FRAMES);
    const chosen = ahead.filter((_, index) => (ahead.length - 1 - index) % stride === 0);
    let current = true;
    Promise.all(chosen.map((entry) => frames.picture(entry, choice)))
      .catch(() => [])
      .then((pictures) => current && setSurvey({ occasion, pictures }));
    return () => {
      current = false;
    };
  }, [occasion]);
  return survey?.occasion === occasion ? survey.pictures : undefined;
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
  const survey = useSurvey(frames, entries.slice(index), choice, cursor.playing.value);
  const upcoming = cursor.playing.value ? entries[index + 1] : undefined;
  useEffect(() => {
    // A failure shows when the frame's turn comes.
    if (upcoming) frames.picture(upcoming, choice).catch(() => {});
  }, [upcoming]);

  const message = (list.error ?? error)?.message ?? whyEmpty(job, list.data);
  return { entries, index, picture, survey, message };
}
