// The body in its flow, at the cursor's time.
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Job } from "../api/types";
import type { Cursor } from "../charts/cursor";
import { titleOf } from "../jobs/state";
import { mentions, type Spec } from "../spec/json";
import { type Box, boundsOf, closeUp, extent, isSmallIn, pointAt } from "../spec/vector";
import { FRAMINGS, Segments } from "../ui/controls";
import { IconButton } from "../ui/Icon";
import { clamp, times } from "../ui/math";
import { Card } from "../ui/Page";
import { Pickers, sceneOptions, useChoice } from "./choice";
import { exportView } from "./export";
import type { Picture } from "./frames";
import { Player } from "./Player";
import { paint, type Stage } from "./stage";
import { usePicture } from "./usePicture";
import { useRanges } from "./useRanges";
import { useStage, worldOf } from "./useStage";

const ZOOM_STEP = 1.4;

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

/** Points the stage at the whole box or at the bodies. A flow through the box is worth seeing whole. */
function useFraming(
  stage: Stage | undefined,
  picture: Picture | undefined,
  domain: Box,
  throughFlow: boolean,
) {
  const [target, setTarget] = useState("box");
  function frame(next: string) {
    const bodies = next === "bodies" && bodyBounds(picture);
    stage?.frame(bodies ? closeUp(bodies) : domain);
    setTarget(next);
  }
  useEffect(() => {
    const bodies = bodyBounds(picture);
    if (bodies && !throughFlow && isSmallIn(bodies, domain)) frame("bodies");
  }, [stage, !picture]);
  return { value: target, onChange: frame };
}

/** The wheel zooms once the view has been clicked, or with Ctrl. */
function letPageScroll(event: WheelEvent): void {
  if (!event.ctrlKey && event.target !== document.activeElement) event.stopPropagation();
}

function steer(stage: Stage | undefined, event: KeyboardEvent): void {
  const action = KEYS[event.key];
  if (!stage || !action || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  action(stage);
}

export function Viewer({ job, spec, cursor }: { job: Job; spec: Spec; cursor: Cursor }) {
  const choice = useChoice(spec);
  const { entries, index, picture, survey, message } = usePicture(job, choice, cursor);
  const ranges = useRanges(picture, cursor.playing.value, survey);
  const legends = ranges.fields.map((field) => [field, ranges.of(field)] as const);

  const canvas = useRef<HTMLCanvasElement>(null);
  const { stage, failure = message } = useStage(canvas, spec);
  const { domain } = useMemo(() => worldOf(spec), [spec]);
  const throughFlow = mentions(spec.domain, "mean_speed") || mentions(spec.domain, "value");
  const framing = useFraming(stage, picture, domain, throughFlow);
  const options = sceneOptions();
  useEffect(() => {
    if (picture) stage?.show({ ...paint(picture, ranges.of), ...options });
  }, [stage, picture, JSON.stringify([options, legends.map(([, range]) => range)])]);

  const [across, up] = extent(domain);
  const aspectRatio = String(choice.slice ? 1.65 : clamp(across / up, 1.35, 3));
  const save = () =>
    stage && picture && exportView(stage, titleOf(job), picture.entry.time, legends);
  const tools = (
    <>
      {choice.body && <Segments label="Show" options={FRAMINGS} {...framing} />}
      <IconButton icon="minus" label="Zoom out" onClick={() => stage?.zoom(1 / ZOOM_STEP)} />
      <IconButton icon="plus" label="Zoom in" onClick={() => stage?.zoom(ZOOM_STEP)} />
      <IconButton icon="image" label="Save the view as PNG" disabled={!picture} onClick={save} />
    </>
  );
  return (
    <Card title="View" tools={tools}>
      <div class="stage" style={{ aspectRatio }} onWheelCapture={letPageScroll}>
        <canvas
          ref={canvas}
          tabIndex={0}
          aria-label="The body in its flow. The arrow keys move the view, and + and - zoom."
          data-frame={stage && picture?.entry.index}
          onKeyDown={(event) => steer(stage, event)}
        />
        {failure && <p>{failure}</p>}
      </div>
      <Player
        entries={entries}
        index={index}
        ready={!!survey && picture?.entry.index === entries[index]?.index}
        live={job.state === "running"}
        cursor={cursor}
      />
      <Pickers choice={choice} ranges={ranges} hasBodies={job.estimate.points > 0} />
    </Card>
  );
}
