// A body with all that belongs to it: regions, fibres, constraints, loads and cracks.
import { useId } from "preact/hooks";
import type { PreviewBody } from "../api/types";
import { asNumber, asObject, type JsonObject, mentions, objects, valueAt } from "../spec/json";
import { along, asVector, boundsOf, dot, middle, pointAt, type Vector, ZERO } from "../spec/vector";
import { times } from "../ui/math";
import { fiberDirection } from "./fibers";
import { spreadOver } from "./Sides";
import { Filled, SolidMark, type View } from "./Solids";
import { asPolygon, circle, polygonsOf, regionOf, type Solid, solidOf } from "./shapes";

/** In drawing units. */
const [ARROW_LENGTH, FIBER_LENGTH, FIBER_GAP] = [30, 13, 15];
const DEPTH_BANDS = 6;

export function pointsOf(preview: PreviewBody | undefined, dimension: number): Vector[] {
  const flat = preview?.positions ?? [];
  return times(flat.length / dimension, (index) => pointAt(flat, index, dimension));
}

const inBox = (point: Vector, solid: Solid): boolean => {
  const box = boundsOf(polygonsOf(solid).flat());
  return !!box && point.every((x, axis) => x >= (box.min[axis] ?? 0) && x <= (box.max[axis] ?? 0));
};

/** The body's points, far ones first and darker, with those that are held or loaded picked out. */
function Points({
  preview,
  points,
  camera,
  dimension,
  bold,
}: View & { preview: PreviewBody; points: Vector[]; bold: boolean }) {
  const width = (bold ? 1.1 : 0.5) * preview.spacing * camera.scale;
  if (!bold && width < 1.6) return null;
  const sorted = [...points].sort((a, b) => dot(a, camera.toward) - dot(b, camera.toward));
  const bands = dimension === 3 ? DEPTH_BANDS : 1;
  const size = Math.ceil(points.length / bands);
  const picked = (indices: number[] = []) => camera.dots(indices.map((i) => points[i] ?? ZERO));
  return (
    <g class={bold ? "points bold" : "points"} stroke-width={Math.max(width, 1.6)}>
      {times(bands, (band) => (
        <path
          key={band}
          class="body"
          style={{ "--lit": `${100 - 7 * (bands - 1 - band)}%` }}
          d={camera.dots(sorted.slice(band * size, (band + 1) * size))}
        />
      ))}
      <path class="constraint" d={picked(preview.held)} />
      <path class="load" d={picked(preview.loaded)} />
    </g>
  );
}

/** A stroke for each family, at the nearest point in each square of the drawing. */
function fiberStrokes(body: JsonObject, points: Vector[], { camera, dimension }: View): string {
  const nearest = new Map<string, Vector>();
  for (const point of points) {
    const square = String(camera.spot(point).map((x) => Math.round(x / FIBER_GAP)));
    const rival = nearest.get(square);
    if (!rival || camera.nearness([point]) > camera.nearness([rival])) nearest.set(square, point);
  }
  const zones = objects(body.regions).filter((zone) => zone.material);
  const strokes = [...nearest.values()].flatMap((point) => {
    const owner = zones.findLast((zone) => inBox(point, regionOf(zone.region, dimension))) ?? body;
    return objects(valueAt(owner, ["material", "fibers"])).map((family) => {
      const direction = fiberDirection(family.direction, point);
      return camera.line(
        [-0.5, 0.5].map((end) => camera.moved(point, direction, end * FIBER_LENGTH)),
      );
    });
  });
  return strokes.join("");
}

function motionArrow(motion: JsonObject, region: Solid, { camera }: View): string {
  const [box, by] = [boundsOf(polygonsOf(region).flat()), asVector(motion.by)];
  if (by && box) return camera.arrow([middle(box), camera.moved(middle(box), by, ARROW_LENGTH)]);
  const [center, degrees] = [asVector(motion.center), asNumber(motion.degrees)];
  if (!center || !degrees) return "";
  const axis = asVector(motion.axis) ?? along(2);
  const arc = circle(center, axis, (1.3 * ARROW_LENGTH) / camera.scale, 32).slice(0, 26);
  return camera.arrow(degrees > 0 ? arc : arc.reverse());
}

function loadArrows(load: JsonObject, loaded: Vector[], { camera, dimension }: View): string {
  const traction = asVector(load.traction) ?? ZERO;
  const box = boundsOf(polygonsOf(regionOf(load.region, dimension)).flat());
  const tips = box
    ? spreadOver(box, dimension === 2 ? 4 : 2).map(([point]) => point)
    : loaded.filter((_, index) => index % Math.ceil(loaded.length / 8) === 0);
  return tips
    .map((tip) => camera.arrow([camera.moved(tip, traction, -ARROW_LENGTH), tip]))
    .join("");
}

export function Body({
  body,
  preview,
  ...view
}: View & { body: JsonObject; preview?: PreviewBody }) {
  const { camera, dimension } = view;
  const inside = useId();
  const solid = solidOf(body.shape, dimension);
  const points = pointsOf(preview, dimension);
  const meshed = mentions(body.shape, "file") || mentions(body.shape, "path");
  const loaded = (preview?.loaded ?? []).map((index) => points[index] ?? ZERO);
  const region = (entry: JsonObject) => regionOf(entry.region, dimension);
  const regions = (list: string, kind: string) =>
    objects(body[list]).map((entry) => <SolidMark solid={region(entry)} kind={kind} {...view} />);
  const motions = objects(body.constraints).map((c) =>
    motionArrow(asObject(c.motion), region(c), view),
  );
  const cracks = objects(body.cracks).map((crack) => asPolygon(crack.vertices));
  return (
    <g>
      <SolidMark solid={solid} kind="body" {...view} />
      {preview && (meshed || dimension === 2) && (
        <Points preview={preview} points={points} bold={meshed} {...view} />
      )}
      <mask id={inside} maskUnits="userSpaceOnUse">
        <g fill="white">
          <Filled solid={solid} camera={camera} />
        </g>
      </mask>
      <g mask={dimension === 2 && !meshed ? `url(#${inside})` : undefined}>
        {regions("regions", "region")}
      </g>
      {mentions(body, "fibers") && (
        <path class="arrows fiber" d={fiberStrokes(body, points, view)} />
      )}
      {regions("constraints", "constraint")}
      {regions("loads", "load")}
      <path class="arrows constraint" d={motions.join("")} />
      <path
        class="arrows load"
        d={objects(body.loads)
          .map((l) => loadArrows(l, loaded, view))
          .join("")}
      />
      {cracks.map((crack) => (
        <path
          class="mark crack"
          d={dimension === 2 ? camera.line(crack) : camera.loop(crack)}
          fill-opacity={dimension === 2 ? 0 : 0.5}
        />
      ))}
    </g>
  );
}
