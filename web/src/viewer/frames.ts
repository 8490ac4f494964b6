// Fetches the frames that are to be shown, and keeps the recent ones.
import { request, withQuery } from "../api/client";
import type { FrameEntry } from "../api/types";
import { AXIS_NAMES, type Axis } from "../spec/vector";
import { type Field, type Layer, layerOf } from "./fields";
import { VtkFile } from "./vtk";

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

export class Frames {
  /** In order of last use. */
  private readonly files = new Map<string, Promise<VtkFile>>();
  private readonly arrived = new Map<string, VtkFile>();

  constructor(private readonly job: number) {}

  async picture(entry: FrameEntry, choice: Choice): Promise<Picture> {
    const [body, flow] = await Promise.all([this.body(entry, choice), this.flow(entry, choice)]);
    return { entry, body, flow };
  }

  private async body({ index, points }: FrameEntry, { body: field }: Choice) {
    if (!field || !points) return undefined;
    const file = await this.file(`${index}?part=points`);
    const [positions, values] = await Promise.all([file.array("position"), field.values(file, 2)]);
    return { field, positions, values };
  }

  private async flow({ index }: FrameEntry, { flow: field, slice }: Choice) {
    if (!field) return undefined;
    const query = { part: "grid", slice: slice && AXIS_NAMES[slice.normal], at: slice?.at };
    const file = await this.file(withQuery(String(index), query));
    const normal = slice?.normal ?? 2;
    const [velocity, values] = await Promise.all([
      file.array("velocity"),
      field.values(file, normal),
    ]);
    return { field, velocity, values, layer: layerOf(file, normal) };
  }

  private file(name: string): Promise<VtkFile> {
    const file = this.files.get(name) ?? this.fetch(name);
    this.files.delete(name);
    this.files.set(name, file);
    return file;
  }

  private async fetch(name: string): Promise<VtkFile> {
    try {
      const response = await request(`/jobs/${this.job}/frames/${name}`);
      const file = new VtkFile(await response.arrayBuffer());
      this.makeRoom();
      this.arrived.set(name, file);
      return file;
    } catch (error) {
      this.files.delete(name);
      throw error;
    }
  }

  private makeRoom(): void {
    let bytes = 0;
    for (const name of [...this.files.keys()].reverse()) {
      bytes += this.arrived.get(name)?.bytes ?? 0;
      if (bytes > CACHE_BYTES && this.arrived.delete(name)) this.files.delete(name);
    }
  }
}
