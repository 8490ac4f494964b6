// A worker that fetches a frame and works out one field's values, so that the page never waits.
import { ApiError, demand, type Problem } from "../api/problem";
import type { Axis } from "../spec/vector";
import { BODY_FIELDS, FLOW_FIELDS, type Layer, layerOf } from "./fields";
import { VtkFile } from "./vtk";

export interface Order {
  url: string;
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

/** An ApiError, which would lose its class on the way to the page. */
export interface Failure {
  status: number;
  problem: Problem;
}

async function decode({ url, field: key, normal }: Order): Promise<Decoded> {
  const response = await demand(url);
  const buffer = await response.arrayBuffer().catch(() => {
    throw new ApiError(0, { detail: "The frame was cut off." });
  });
  const file = new VtkFile(buffer);
  const field = [...BODY_FIELDS, ...FLOW_FIELDS].find((known) => known.key === key);
  if (!field) throw new Error(`There is no field named ${key}.`);
  const layer = normal === undefined ? undefined : layerOf(file, normal);
  const name = layer ? "velocity" : "position";
  const vectors = file.array(name);
  const source = field.source === name ? vectors : file.array(field.source);
  return { values: field.derive?.(source, layer) ?? source, vectors, layer };
}

addEventListener("message", async ({ data, ports: [reply] }: MessageEvent<Order>) => {
  try {
    const decoded = await decode(data);
    reply?.postMessage(decoded, [decoded.values.buffer, decoded.vectors.buffer]);
  } catch (error) {
    const { status = 500, message } = error as ApiError;
    reply?.postMessage({ status, problem: { detail: message } } satisfies Failure);
  }
});
