// Perceptually uniform colour maps.
//
// Each is a path through OKLab, a space in which equal distances look equally different, and its
// colours are spaced evenly along that path. Bodies are warm and flows are cool and dark, so that
// the one always stands out from the other.
import { add, norm, type Vector, ZERO } from "../spec/vector";
import { clamp, type Range, times } from "../ui/math";

export const LEVELS = 256;

/** Pixels as a canvas stores them: red in the lowest byte. */
export type Colormap = Uint32Array;

type Stop = [lightness: number, chroma: number, hueDegrees: number];

function toLab([lightness, chroma, degrees]: Stop): Vector {
  const hue = (degrees * Math.PI) / 180;
  return [lightness, chroma * Math.cos(hue), chroma * Math.sin(hue)];
}

/** OKLab to sRGB, with the matrices of Ottosson (2020). */
function toPixel([lightness, a, b]: Vector): number {
  const l = (lightness + 0.3963377774 * a + 0.2158037573 * b) ** 3;
  const m = (lightness - 0.1055613458 * a - 0.0638541728 * b) ** 3;
  const s = (lightness - 0.0894841775 * a - 1.291485548 * b) ** 3;
  const byte = (linear: number) => {
    const encoded = linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055;
    return Math.round(255 * clamp(encoded, 0, 1));
  };
  const red = byte(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s);
  const green = byte(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s);
  const blue = byte(-0.0041960863 * l - 0.7034186147 * m + 1.707614701 * s);
  return 0xff000000 | (blue << 16) | (green << 8) | red;
}

function walk(count: number, stops: Stop[]): number[] {
  const corners = stops.map(toLab);
  const legs = corners.slice(1).map((to, index) => add(to, corners[index] ?? ZERO, -1));
  const total = legs.reduce((sum, leg) => sum + norm(leg), 0);
  return times(count, (level) => {
    let left = (total * level) / (count - 1);
    let point = corners[0] ?? ZERO;
    for (const leg of legs) {
      point = add(point, leg, clamp(left / norm(leg), 0, 1));
      left -= norm(leg);
    }
    return toPixel(point);
  });
}

const sequential = (...stops: Stop[]): Colormap => Uint32Array.from(walk(LEVELS, stops));

/** Two arms from a neutral middle, with the same lightness at each distance from it. */
function diverging(middle: Stop, low: Stop[], high: Stop[]): Colormap {
  const arm = (stops: Stop[]) => walk(LEVELS / 2, [middle, ...stops]);
  return Uint32Array.from([...arm(low).reverse(), ...arm(high)]);
}

// biome-ignore format: a map to a line
export const COLORMAPS = {
  body: sequential([0.96, 0.04, 95], [0.84, 0.13, 75], [0.72, 0.18, 48], [0.61, 0.21, 22], [0.5, 0.2, 355]),
  signedBody: diverging([0.96, 0.02, 95], [[0.78, 0.12, 310], [0.58, 0.22, 305]], [[0.78, 0.14, 55], [0.58, 0.22, 28]]),
  flow: sequential([0.2, 0.04, 268], [0.35, 0.1, 265], [0.51, 0.11, 245], [0.67, 0.11, 210], [0.84, 0.11, 180]),
  signedFlow: diverging([0.21, 0.015, 260], [[0.48, 0.14, 262], [0.78, 0.11, 240]], [[0.48, 0.1, 165], [0.78, 0.15, 145]]),
};

export function colorize(values: Float32Array, map: Colormap, [low, high]: Range) {
  const pixels = new Uint32Array(values.length);
  const scale = LEVELS / (high - low || 1);
  for (let i = 0; i < values.length; i++)
    pixels[i] = map[clamp(((values[i] ?? 0) - low) * scale, 0, LEVELS - 1) | 0] ?? 0;
  return pixels;
}

/** The map as a picture one pixel high. */
export function colormapImage(map: Colormap): ImageData {
  return toImage(Uint32Array.from(map), LEVELS);
}

export function toImage(pixels: Uint32Array<ArrayBuffer>, width: number): ImageData {
  return new ImageData(new Uint8ClampedArray(pixels.buffer), width);
}
