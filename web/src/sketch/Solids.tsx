// Draws a solid: filled exactly in 2D, and as glassy faces in 3D, where its hollows show through.
import { useId } from "preact/hooks";
import { add, cross, dot, unit, type Vector, ZERO } from "../spec/vector";
import type { Camera } from "./camera";
import { type Polygon, polygonsOf, type Solid } from "./shapes";

const LIGHT = unit([-0.3, 0.85, 0.45]);

export interface View {
  camera: Camera;
  dimension: number;
}

/** A difference is its first part under a mask of the others. */
export function Filled({ solid, camera }: { solid: Solid; camera: Camera }) {
  const id = useId();
  const draw = (parts: Solid[]) => parts.map((part) => <Filled solid={part} camera={camera} />);
  const cut = solid.removed.length > 0;
  return (
    <g mask={cut ? `url(#${id})` : undefined}>
      {cut && (
        <mask id={id} maskUnits="userSpaceOnUse">
          <rect width="100%" height="100%" fill="white" stroke="none" />
          <g fill="black" stroke="none">
            {draw(solid.removed)}
          </g>
        </mask>
      )}
      <path fill-rule="evenodd" d={solid.polygons.map((p) => camera.loop(p)).join("")} />
      {draw(solid.added)}
    </g>
  );
}

function normalOf(face: Polygon): Vector {
  const [a = ZERO, b = ZERO, c = ZERO, d = ZERO] = face;
  return unit(cross(add(c, a, -1), add(d, b, -1)));
}

function Faces({ solid, camera }: { solid: Solid; camera: Camera }) {
  const hollow = new Set(polygonsOf(solid, false));
  const faces = [...polygonsOf(solid), ...hollow];
  // A hollow that ends flush with a face must be drawn after it.
  const nearness = (face: Polygon) =>
    camera.nearness(face) + Number(hollow.has(face)) / camera.scale;
  faces.sort((a, b) => nearness(a) - nearness(b));
  return (
    <>
      {faces.map((face) => (
        <path
          class={hollow.has(face) ? "face hollow" : "face"}
          style={{ "--lit": `${Math.round(62 + 38 * Math.abs(dot(normalOf(face), LIGHT)))}%` }}
          d={camera.loop(face)}
        />
      ))}
    </>
  );
}

export function SolidMark({
  solid,
  kind,
  camera,
  dimension,
}: View & { solid: Solid; kind: string }) {
  const Drawn = dimension === 2 ? Filled : Faces;
  return (
    <g class={`mark ${kind}`}>
      <Drawn solid={solid} camera={camera} />
    </g>
  );
}
