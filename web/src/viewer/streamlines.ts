// Short streamlines from a fixed scatter of seeds, each as long as the flow there is fast.
import { planeAxes } from "../spec/vector";
import { clamp } from "../ui/math";
import type { Layer } from "./fields";

const STEPS = 10;
/** The R2 sequence spreads seeds evenly with no rows for the eye to catch. */
const SEED_STRIDE = [0.7548776662, 0.569840291] as const;

/** A place on the layer, in cells. */
type Place = [number, number];

function sampler(velocity: Float32Array, { columns, rows, normal }: Layer) {
  const [u, v] = planeAxes(normal);
  return ([x, y]: Place): Place => {
    const [cx, cy] = [clamp(x - 0.5, 0, columns - 1), clamp(y - 0.5, 0, rows - 1)];
    const [i, j] = [Math.floor(cx), Math.floor(cy)];
    const component = (axis: number) => {
      const at = (di: number, dj: number) =>
        velocity[3 * ((j + dj) * columns + i + di) + axis] ?? 0;
      const row = (dj: number) => at(0, dj) + (cx - i) * (at(1, dj) - at(0, dj));
      return row(0) + (cy - j) * (row(1) - row(0));
    };
    return [component(u), component(v)];
  };
}

/** The lines, in cells, for the part of the layer from `low` to `high`. */
export function streamlines(
  velocity: Float32Array,
  layer: Layer,
  low: Place,
  high: Place,
  count: number,
) {
  const flowAt = sampler(velocity, layer);
  const [width, height] = [high[0] - low[0], high[1] - low[1]];
  const seeds = Array.from(
    { length: count },
    (_, n): Place => [
      low[0] + width * ((n * SEED_STRIDE[0]) % 1),
      low[1] + height * ((n * SEED_STRIDE[1]) % 1),
    ],
  );
  const fastest = Math.max(...seeds.map((seed) => Math.hypot(...flowAt(seed))));
  const longestStep = (2 * Math.sqrt((width * height) / count)) / STEPS;
  const advance = (from: Place, by: Place, share: number): Place => {
    // The square root keeps slow eddies visible beside a jet.
    const scale = (share * longestStep) / Math.sqrt(fastest * Math.hypot(...by) || 1);
    return [from[0] + scale * by[0], from[1] + scale * by[1]];
  };
  return (fastest > 0 ? seeds : []).map((seed) => {
    const line = [seed];
    for (let place = seed; line.length <= STEPS; line.push(place))
      place = advance(place, flowAt(advance(place, flowAt(place), 0.5)), 1);
    return line;
  });
}
