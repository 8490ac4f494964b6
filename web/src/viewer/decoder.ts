// A worker that turns a frame's file into one field's values, so that the page never waits for it.
import type { Axis } from "../spec/vector";
import { BODY_FIELDS, FLOW_FIELDS, type Layer, layerOf } from "./fields";
import { VtkFile } from "./vtk";

export interface Order {
  buffer: ArrayBuffer;
  field: string;
  /** Across which a grid is sliced. A file of points has none. */
  normal?: Axis;
}

export interface Decoded {
  values: Float32Array;
  /** The positions of points, or the velocity on a grid. */
  vectors: Float32Array;
  layer?: Layer;
}

function decode({ buffer, field: key, normal }: Order): Decoded {
  const file = new VtkFile(buffer);
  const field = [...BODY_FIELDS, ...FLOW_FIELDS].find((known) => known.key === key);
  if (!field) throw new Error(`There is no field named ${key}.`);
  const layer = normal === undefined ? undefined : layerOf(file, normal);
  const name = layer ? "velocity" : "position";
  const vectors = file.array(name);
  const source = field.source === name ? vectors : file.array(field.source);
  return { values: field.derive?.(source, layer) ?? source, vectors, layer };
}

addEventListener("message", ({ data, ports: [reply] }: MessageEvent<Order>) => {
  try {
    const decoded = decode(data);
    reply?.postMessage(decoded, [decoded.values.buffer, decoded.vectors.buffer]);
  } catch (error) {
    reply?.postMessage(error);
  }
});
