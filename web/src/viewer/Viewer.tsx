// The body in its flow, at the cursor's time.
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { ApiError } from "../api/client";
import { useResource } from "../api/resource";
import type { FrameList, Job } from "../api/types";
import { route, setQuery } from "../app/router";
import type { Cursor } from "../charts/cursor";
import { progressMark } from "../charts/useSeries";
import { isOpen, titleOf } from "../jobs/state";
import type { Spec } from "../spec/json";
import { type Box, boundsOf, closeUp, extent, isSmallIn, pointAt } from "../spec/vector";
import { FRAMINGS, Segments, Toggle } from "../ui/controls";
import { useSize } from "../ui/hooks";
import { IconButton } from "../ui/Icon";
import { clamp, nearestIndex, times } from "../ui/math";
import { Card } from "../ui/Page";
import { ColorBar } from "./ColorBar";
import { FieldPicker, SlicePicker, useChoice } from "./choice";
import { exportView } from "./export";
import { Frames, type Picture } from "./frames";
import { Player } from "./Player";
import { paint, type Stage } from "./stage";
import { usePicture, useRanges } from "./usePicture";
import { useStage, worldOf } from "./useStage";

const ZOOM_STEP = 1.4;

const PARTS = ["body", "flow"] as const;

const KEYS: Record<string, (stage: Stage) => void> = {
  ArrowLeft: (stage) => stage.nudge(-1, 0),
  ArrowRight: (stage) => stage.nudge(1, 0),
  ArrowUp: (stage) => stage.nudge(0, 1),
  ArrowDown: (stage) => stage.nudge(0, -1),
  "+": (stage) => stage.zoom(ZOOM_STEP),
  "-": (stage) => stage.zoom(1 / ZOOM_STEP),
};

function bodyBounds(picture: Picture | undefined): Box | undefined {
  const positions = picture?.body?.positions ?? [];
  return boundsOf(times(positions.length / 3, (index) => pointAt(positions, index)));
}

/** Points the stage at the whole box or at the bodies. */
function useFraming(stage: Stage | undefined, picture: Picture | undefined, domain: Box) {
  const [target, setTarget] = useState("box");
  function frame(next: string) {
    const bodies = next === "bodies" && bodyBounds(picture);
    stage?.frame(bodies ? closeUp(bodies) : domain);
    setTarget(next);
  }
  useEffect(() => {
    const bodies = bodyBounds(picture);
    if (bodies && isSmallIn(bodies, domain)) frame("bodies");
  }, [stage, !picture]);
  return { value: target, onChange: frame };
}

/** The wheel zooms once the view has been clicked, or with Ctrl. */
function letPageScroll(event: WheelEvent): void {
  if (!event.ctrlKey && event.target !== document.activeElement) event.stopPropagation();
}

function whyEmpty(job: Job, list: FrameList | undefined): string | undefined {
  if (!list) return "Loading…";
  if (list.expired) return "This job's frames have expired. Run it again to see them.";
  if (list.frames.length > 0) return undefined;
  return isOpen(job.state)
    ? "The first frame comes when the job starts."
    : "This job wrote no frames.";
}

export function Viewer({ job, spec, cursor }: { job: Job; spec: Spec; cursor: Cursor }) {
  const list = useResource<FrameList>(`/jobs/${job.id}/frames`);
  useEffect(list.refresh, [progressMark(job)]);
  const entries = list.data?.frames ?? [];
  const frameTimes = useMemo(() => entries.map((entry) => entry.time), [list.data]);
  const index = nearestIndex(frameTimes, cursor.shown.value ?? Number.POSITIVE_INFINITY);
  const playing = cursor.playing.value;

  const frames = useMemo(() => new Frames(job.id), [job.id]);
  const choice = useChoice(spec);
  const { picture, error } = usePicture(frames, entries[index], choice);
  const ranges = useRanges(picture, playing);
  const legends = ranges.fields.map((field) => [field, ranges.of(field)] as const);
  useEffect(() => {
    const next = entries[index + 1];
    // A failure shows when the frame's turn comes.
    if (playing && next) frames.picture(next, choice).catch(() => {});
  }, [playing, index]);

  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvas);
  const { stage, failure } = useStage(canvas, spec);
  const { domain } = useMemo(() => worldOf(spec), [spec]);
  const framing = useFraming(stage, picture, domain);
  const [streamlines, setStreamlines] = useState(true);
  const cutaway = !!route.value.query.cut;
  useEffect(() => {
    if (size.width > 0) stage?.resize(size);
  }, [stage, size]);
  useEffect(() => {
    if (picture) stage?.show({ ...paint(picture, ranges.of), streamlines, cutaway });
  }, [stage, picture, streamlines, cutaway, legends.map(([, range]) => range).join()]);

  function onKeyDown(event: KeyboardEvent) {
    const action = KEYS[event.key];
    if (!stage || !action || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action(stage);
  }

  const [across, up] = extent(domain);
  const lasting = error instanceof ApiError && error.passing ? undefined : error;
  const message = failure ?? (list.error ?? lasting)?.message ?? whyEmpty(job, list.data);
  const save = () =>
    stage && picture && exportView(stage, titleOf(job), picture.entry.time, legends);
  const tools = (
    <>
      {!choice.slice && (
        <Toggle label="Streamlines" checked={streamlines} onChange={setStreamlines} />
      )}
      {choice.slice && choice.body && (
        <Toggle
          label="Cutaway"
          checked={cutaway}
          onChange={(on) => setQuery({ cut: on ? 1 : "" })}
        />
      )}
      {choice.body && <Segments label="Show" options={FRAMINGS} {...framing} />}
      <IconButton icon="minus" label="Zoom out" onClick={() => stage?.zoom(1 / ZOOM_STEP)} />
      <IconButton icon="plus" label="Zoom in" onClick={() => stage?.zoom(ZOOM_STEP)} />
      <IconButton icon="image" label="Save the view as PNG" disabled={!picture} onClick={save} />
    </>
  );
  return (
    <Card title="View" tools={tools}>
      <div
        class="stage"
        onWheelCapture={letPageScroll}
        style={{ aspectRatio: String(choice.slice ? 1.65 : clamp(across / up, 1.35, 3)) }}
      >
        <canvas
          ref={canvas}
          tabIndex={0}
          aria-label="The body in its flow. The arrow keys move the view, and + and - zoom."
          data-frame={stage && picture?.entry.index}
          onKeyDown={onKeyDown}
        />
        {message && <p>{message}</p>}
      </div>
      <Player
        entries={entries}
        index={index}
        drawn={picture?.entry.index === entries[index]?.index}
        live={job.state === "running"}
        cursor={cursor}
      />
      <div class="field-pickers">
        {(job.estimate.points > 0 ? PARTS : PARTS.slice(1)).map((part) => {
          const field = choice[part];
          return (
            <div key={part}>
              <FieldPicker part={part} choice={choice} />
              {field && (
                <ColorBar
                  field={field}
                  range={ranges.of(field)}
                  onRange={(r) => ranges.set(field, r)}
                />
              )}
            </div>
          );
        })}
        {choice.slice && choice.flow && <SlicePicker {...choice.slice} />}
      </div>
    </Card>
  );
}
