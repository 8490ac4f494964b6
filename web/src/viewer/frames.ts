// Fetches the frames that are to be shown, and keeps the recent ones.
import { apiUrl, withQuery } from "../api/client";
import { ApiError } from "../api/problem";
import type { FrameEntry } from "../api/types";
import { AXIS_NAMES, type Axis } from "../spec/vector";
import type { Decoded, Failure, Order } from "./decoder";
import type { Field, Layer } from "./fields";

/** The file of the worker; build.mjs fills this in. */
declare const DECODER: string;

const CACHE_BYTES = 256e6;

/** What the user has chosen to see. */
export interface Choice {
  body?: Field;
  flow?: Field;
  /** Where a 3D flow is cut: across `normal`, at a share of the box's side. */
  slice?: { normal: Axis; at: number };
}

/** A frame's values for one choice. */
export interface Picture {
  entry: FrameEntry;
  body?: { field: Field; values: Float32Array; positions: Float32Array };
  flow?: { field: Field; values: Float32Array; velocity: Float32Array; layer: Layer };
}

let decoder: Worker | undefined;

function decode(order: Order): Promise<Decoded> {
  decoder ??= new Worker(DECODER);
  const worker = decoder;
  const { port1, port2 } = new MessageChannel();
  const listening = new AbortController();
  return new Promise<Decoded>((resolve, reject) => {
    const lose = () => {
      decoder = undefined;
      reject(new ApiError(0, { detail: "The worker that reads frames could not be loaded." }));
    };
    worker.addEventListener("error", lose, { signal: listening.signal });
    port1.onmessage = ({ data }: MessageEvent<Decoded | Failure>) =>
      "problem" in data ? reject(new ApiError(data.status, data.problem)) : resolve(data);
    worker.postMessage(order, [port2]);
  }).finally(() => {
    listening.abort();
    port1.close();
  });
}

export class Frames {
  /** In order of last use. */
  private readonly cache = new Map<string, { decoded: Promise<Decoded>; bytes: number }>();

  constructor(private readonly job: number) {}

  async picture(entry: FrameEntry, choice: Choice): Promise<Picture> {
    const [body, flow] = await Promise.all([this.body(entry, choice), this.flow(entry, choice)]);
    return { entry, body, flow };
  }

  private async body({ index, points }: FrameEntry, { body: field }: Choice) {
    if (!field || !points) return undefined;
    const { values, vectors } = await this.get(`${index}?part=points`, field);
    return { field, values, positions: vectors };
  }

  private async flow({ index }: FrameEntry, { flow: field, slice }: Choice) {
    if (!field) return undefined;
    const query = { part: "grid", slice: slice && AXIS_NAMES[slice.normal], at: slice?.at };
    const { values, vectors, layer } = await this.get(
      withQuery(String(index), query),
      field,
      slice?.normal ?? 2,
    );
    return layer && { field, values, velocity: vectors, layer };
  }

  private async get(name: string, field: Field, normal?: Axis): Promise<Decoded> {
    const key = `${name} ${field.key}`;
    const order = { url: apiUrl(`/jobs/${this.job}/frames/${name}`), field: field.key, normal };
    const item = this.cache.get(key) ?? { decoded: decode(order), bytes: 0 };
    this.cache.delete(key);
    this.cache.set(key, item);
    try {
      const decoded = await item.decoded;
      item.bytes = decoded.values.byteLength + decoded.vectors.byteLength;
      this.makeRoom();
      return decoded;
    } catch (error) {
      this.cache.delete(key);
      throw error;
    }
  }

  private makeRoom(): void {
    let bytes = 0;
    for (const [key, item] of [...this.cache].reverse()) {
      bytes += item.bytes;
      if (bytes > CACHE_BYTES) this.cache.delete(key);
    }
  }
}
