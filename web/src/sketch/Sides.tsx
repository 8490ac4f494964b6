// The box of fluid, and what each of its sides does.
import { asNumber, asObject, asWord, type JsonObject, type Spec, valueAt } from "../spec/json";
import {
  AXES,
  AXIS_NAMES,
  type Axis,
  along,
  asVector,
  type Box,
  boundsOf,
  byAxis,
  dot,
  middle,
  norm,
  scaled,
  type Vector,
  ZERO,
} from "../spec/vector";
import { formatNumber } from "../ui/format";
import { times } from "../ui/math";
import type { Camera } from "./camera";
import type { View } from "./Solids";
import { boxPolygons, faceOf } from "./shapes";

const ARROW_LENGTH = 34;

interface Side {
  name: string;
  type: string;
  given: JsonObject;
  normal: Axis;
  outward: Vector;
  face: Vector[];
  box: Box;
}

function sidesOf(spec: Spec, domain: Box, dimension: number): Side[] {
  return AXES.slice(0, dimension).flatMap((normal) =>
    [false, true].map((high) => {
      const name = `${AXIS_NAMES[normal]}_${high ? "max" : "min"}`;
      const given = asObject(valueAt(spec, ["domain", "boundaries", name]));
      const face = faceOf(domain, normal, high);
      const outward = scaled(along(normal), high ? 1 : -1);
      const box = boundsOf(face) ?? domain;
      return { name, type: asWord(given.type ?? "wall"), given, normal, outward, face, box };
    }),
  );
}

/** Points spread over a flat box, each with the height there of a parabolic profile. */
export function spreadOver({ min, max }: Box, count: number): [point: Vector, profile: number][] {
  const counts = byAxis((axis) => (max[axis] > min[axis] ? count : 1));
  const strides = [1, counts[0], counts[0] * counts[1]] as const;
  return times(strides[2] * counts[2], (index) => {
    const share = byAxis((i) => ((Math.floor(index / strides[i]) % counts[i]) + 0.5) / counts[i]);
    const profile = share.reduce((product, s) => product * 4 * s * (1 - s), 1);
    return [byAxis((axis) => min[axis] + share[axis] * (max[axis] - min[axis])), profile];
  });
}

function arrowsOf({ type, given, outward, box }: Side, { camera, dimension }: View): string[] {
  const velocity = asVector(given.velocity) ?? ZERO;
  if (type === "wall" && norm(velocity) > 0)
    return spreadOver(box, dimension === 2 ? 4 : 2).map(([point]) => {
      const from = camera.moved(camera.moved(point, outward, -10), velocity, -ARROW_LENGTH / 2);
      return camera.arrow([from, camera.moved(from, velocity, ARROW_LENGTH)]);
    });
  const push = asNumber(type === "inflow" ? given.mean_speed : given.value);
  if (!push) return [];
  const parabolic = asWord(given.profile) === "parabolic";
  return spreadOver(box, dimension === 2 ? 7 : 3).map(([point, profile]) => {
    const length = (type === "inflow" ? 1.3 : 0.75) * ARROW_LENGTH * (parabolic ? profile : 1);
    const ends = [camera.moved(point, outward, -3), camera.moved(point, outward, -3 - length)];
    return camera.arrow(push > 0 ? ends : ends.reverse());
  });
}

function describe({ type, given }: Side): string {
  const speed = norm(asVector(given.velocity) ?? ZERO) || undefined;
  const amount =
    { pressure: asNumber(given.value), inflow: asNumber(given.mean_speed) }[type] ?? speed;
  return amount === undefined ? type : `${speed ? "wall at" : type} ${formatNumber(amount)}`;
}

function SideLabel({ side, camera, dimension }: View & { side: Side }) {
  const text = describe(side);
  if (dimension === 3 && text === "wall") return null;
  const [x, y] = camera.spot(
    camera.moved(middle(side.box), side.outward, dimension === 2 ? 15 : 30),
  );
  const turn = dimension === 2 && side.normal === 0 ? 90 * side.outward[0] : 0;
  return <text transform={`translate(${x} ${y}) rotate(${turn})`}>{text}</text>;
}

/** Three short arrows in a corner, which show how a 3D drawing is turned. */
function Compass({ camera }: { camera: Camera }) {
  const [x, y] = camera.spot(ZERO);
  return (
    <g class="compass" transform={`translate(${36 - x} ${camera.height - 36 - y})`}>
      {AXES.map((axis) => (
        <g key={axis}>
          <path d={camera.line([ZERO, camera.moved(ZERO, along(axis), 20)])} />
          <text transform={`translate(${camera.spot(camera.moved(ZERO, along(axis), 29))})`}>
            {AXIS_NAMES[axis]}
          </text>
        </g>
      ))}
    </g>
  );
}

export function Sides({
  spec,
  domain,
  labels,
  ...view
}: View & { spec: Spec; domain: Box; labels: boolean }) {
  const { camera, dimension } = view;
  const facing = ({ outward }: Side) => (dot(outward, camera.toward) > 1e-9 ? "near" : "far");
  const water = boxPolygons(domain, dimension).map((face) => <path d={camera.loop(face)} />);
  return (
    <g class={dimension === 3 ? "sides deep" : "sides"}>
      <g class="water">{water}</g>
      {sidesOf(spec, domain, dimension).map((side) => (
        <g key={side.name} class={`side ${side.type} ${facing(side)}`}>
          <path
            class="edge"
            d={dimension === 2 ? camera.line([side.box.min, side.box.max]) : camera.loop(side.face)}
          />
          <path class="arrows" d={arrowsOf(side, view).join("")} />
          {labels && <SideLabel side={side} {...view} />}
        </g>
      ))}
      {labels && dimension === 3 && <Compass camera={camera} />}
    </g>
  );
}
