// A drawing of a spec, made before anything runs. It draws whatever parts already make sense.
import { useMemo, useState } from "preact/hooks";
import type { PreviewBody } from "../api/types";
import { asText, type JsonObject, mentions, objects, type Spec } from "../spec/json";
import {
  asVector,
  type Box,
  boundsOf,
  closeUp,
  dimensionOf,
  domainOf,
  extent,
  isSmallIn,
} from "../spec/vector";
import { FRAMINGS, Segments } from "../ui/controls";
import { IconButton } from "../ui/Icon";
import { clamp } from "../ui/math";
import { Body, pointsOf } from "./Body";
import { type Angles, Camera, WIDTH } from "./camera";
import { Sides } from "./Sides";
import { polygonsOf, solidOf } from "./shapes";

const FLAT: Angles = { turn: 0, tilt: 0 };
const OBLIQUE: Angles = { turn: 0.5, tilt: 0.35 };
const MARGIN = 34;

/** The key to the drawing: each kind of mark, and the spec's field that calls for it. */
const KEY = [
  ["body", "Body", "bodies"],
  ["region", "Region", "regions"],
  ["fiber", "Fibres", "fibers"],
  ["constraint", "Constraint", "constraints"],
  ["load", "Load", "loads"],
  ["crack", "Crack", "cracks"],
  ["probe", "Probe", "probes"],
] as const;

interface Props {
  spec: Spec;
  /** The bodies' points, from the server's check. */
  points?: (PreviewBody | undefined)[];
}

function bodyBounds({ spec, points = [] }: Props): Box | undefined {
  const dimension = dimensionOf(spec);
  return boundsOf([
    ...objects(spec.bodies).flatMap((body) => polygonsOf(solidOf(body.shape, dimension)).flat()),
    ...points.flatMap((body) => pointsOf(body, dimension)),
  ]);
}

function Probe({ probe, camera, named }: { probe: JsonObject; camera: Camera; named: boolean }) {
  const at = asVector(probe.at);
  if (!at) return null;
  // Names lie on the side away from the middle, where two probes across a thin body do not meet.
  const [x, y] = camera.spot(at);
  const side = x < WIDTH / 2 ? -1 : 1;
  return (
    <g class="probe" transform={`translate(${x} ${y})`}>
      <circle r="4.5" />
      {named && (
        <text x={11 * side} y="-9" text-anchor={side < 0 ? "end" : "start"}>
          {asText(probe.name)}
        </text>
      )}
    </g>
  );
}

function Drawing({
  spec,
  points,
  domain,
  camera,
  labels,
}: Props & { domain: Box; camera: Camera; labels: boolean }) {
  const view = { camera, dimension: dimensionOf(spec) };
  return (
    <svg
      class="drawing"
      viewBox={`0 0 ${WIDTH} ${camera.height}`}
      role="img"
      aria-label="The box, its sides, and the bodies in it"
    >
      <Sides spec={spec} domain={domain} labels={labels} {...view} />
      {objects(spec.bodies).map((body, index) => (
        <Body body={body} preview={points?.[index]} {...view} />
      ))}
      {objects(spec.probes).map((probe) => (
        <Probe probe={probe} camera={camera} named={labels} />
      ))}
    </svg>
  );
}

/** A small drawing with no words and no controls. */
export function Thumbnail({ spec }: Props) {
  const [domain, bodies] = [domainOf(spec), bodyBounds({ spec })];
  if (!domain) return null;
  const framed = bodies && isSmallIn(bodies, domain) ? closeUp(bodies) : domain;
  const camera = new Camera(framed, dimensionOf(spec) === 3 ? OBLIQUE : FLAT, 400, MARGIN);
  return <Drawing spec={spec} domain={domain} camera={camera} labels={false} />;
}

export function Sketch({ spec, points }: Props) {
  const [framing, setFraming] = useState<string>();
  const [angles, setAngles] = useState(OBLIQUE);
  const bodies = useMemo(() => bodyBounds({ spec, points }), [spec, points]);
  const domain = domainOf(spec);
  if (!domain) return <p class="empty">The drawing needs the box's size.</p>;

  const deep = dimensionOf(spec) === 3;
  const close = bodies && (framing ? framing === "bodies" : isSmallIn(bodies, domain));
  const [across, up] = extent(domain);
  const height = deep ? 400 : clamp(((WIDTH - 2 * MARGIN) * up) / across + 2 * MARGIN, 240, 400);
  const camera = new Camera(close ? closeUp(bodies) : domain, deep ? angles : FLAT, height, MARGIN);
  const turnBy = (turn: number, tilt: number) =>
    setAngles((old) => ({ turn: old.turn + turn, tilt: clamp(old.tilt + tilt, -1.5, 1.5) }));
  const onDrag = ({ buttons, movementX, movementY }: PointerEvent) =>
    deep && buttons === 1 && turnBy(-movementX / 150, movementY / 150);

  return (
    <div class="sketch">
      <div class={deep ? "turnable" : undefined} onPointerMove={onDrag}>
        <Drawing spec={spec} points={points} domain={domain} camera={camera} labels={true} />
      </div>
      <div class="toolbar">
        <ul class="key">
          {KEY.filter(([, , field]) => mentions(spec, field)).map(([kind, label]) => (
            <li key={kind} class={kind}>
              {label}
            </li>
          ))}
        </ul>
        {deep && <IconButton icon="left" label="Turn left" onClick={() => turnBy(0.3, 0)} />}
        {deep && <IconButton icon="right" label="Turn right" onClick={() => turnBy(-0.3, 0)} />}
        {bodies && (
          <Segments
            label="Show"
            value={close ? "bodies" : "box"}
            options={FRAMINGS}
            onChange={setFraming}
          />
        )}
      </div>
    </div>
  );
}
