// Curves, and the colours and dashes that tell them apart.

/** Indices of a colour and of a dash pattern. */
export interface Pen {
  color: number;
  dash: number;
}

export interface Curve {
  label: string;
  pen: Pen;
  /** Rising. */
  x: Float64Array | number[];
  y: Float64Array | (number | null)[];
}

/** Dark enough to read on white, and light enough on the dark page. */
const LOOKS = {
  light: {
    text: "#566275",
    grid: "#e9edf2",
    curves: ["#1f6fd0", "#d95f0e", "#12917a", "#a34fc0", "#b58a00", "#d6336c", "#56667d"],
  },
  dark: {
    text: "#9aa7ba",
    grid: "#222c3b",
    curves: ["#62a8ff", "#ffa057", "#3fd0b0", "#d193f0", "#e8cb4f", "#ff7fa8", "#aab6c8"],
  },
};
const DASHES = [[], [7, 4], [2, 3], [9, 3, 2, 3], [4, 7]];

export const lookOf = (theme: string) => (theme === "dark" ? LOOKS.dark : LOOKS.light);

/** The pen of the nth curve: each colour in turn, and then each again with dashes. */
export const nthPen = (n: number): Pen => ({
  color: n,
  dash: Math.floor(n / LOOKS.light.curves.length),
});

export function curveStyle({ color, dash }: Pen, theme: string): { color: string; dash: number[] } {
  const { curves } = lookOf(theme);
  return { color: curves[color % curves.length] ?? "", dash: DASHES[dash % DASHES.length] ?? [] };
}
