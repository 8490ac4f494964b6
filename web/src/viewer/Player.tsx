// Play, pause and scrub. The time is the cursor's, which the charts share.
import { useEffect, useMemo } from "preact/hooks";
import type { FrameEntry } from "../api/types";
import type { Cursor } from "../charts/cursor";
import { formatNumber } from "../ui/format";
import { IconButton } from "../ui/Icon";
import { clamp } from "../ui/math";

/** A run plays in about this long, at a rate within these limits. */
const PLAY_SECONDS = 5;
const FRAMES_A_SECOND = [10, 40] as const;

interface Props {
  entries: FrameEntry[];
  /** Of the entry that the cursor is at. */
  index: number;
  /** Whether that entry has been drawn. Play waits for it, and so drops no frame. */
  ready: boolean;
  live: boolean;
  cursor: Cursor;
}

export function Player({ entries, index, ready, live, cursor }: Props) {
  const playing = cursor.playing.value;
  const last = entries.length - 1;

  const arrived = useMemo(() => performance.now(), [playing, index]);
  useEffect(() => {
    if (!playing || !ready) return;
    const due = arrived + 1000 / clamp(entries.length / PLAY_SECONDS, ...FRAMES_A_SECOND);
    const timer = setTimeout(() => {
      if (index >= last) cursor.moveTo(undefined);
      else cursor.pinned.value = entries[index + 1]?.time;
    }, due - performance.now());
    return () => clearTimeout(timer);
  }, [playing, index, ready]);

  function togglePlay() {
    if (!playing) cursor.pinned.value = entries[index < last ? index : 0]?.time;
    cursor.playing.value = !playing;
  }

  const time = `t = ${formatNumber(entries[index]?.time ?? 0)}`;
  return (
    <div class="player">
      <IconButton
        icon={playing ? "pause" : "play"}
        label={playing ? "Pause playback" : "Play"}
        disabled={last < 1}
        onClick={togglePlay}
      />
      <input
        type="range"
        aria-label="Frame"
        aria-valuetext={time}
        max={Math.max(last, 0)}
        value={index}
        onInput={({ currentTarget: { valueAsNumber: to } }) =>
          cursor.moveTo(to < last ? entries[to]?.time : undefined)
        }
      />
      <span class="clock">{time}</span>
      {live && (
        <button
          type="button"
          class="button follow"
          aria-pressed={cursor.pinned.value === undefined}
          onClick={() => cursor.moveTo(undefined)}
        >
          Live
        </button>
      )}
    </div>
  );
}
