// Figures to take away: a white sheet of the size of a slide, saved as PNG.
import { token } from "../app/theme";

export const INK = "#17202e";

export function createCanvas(width: number, height: number): CanvasRenderingContext2D {
  const context = Object.assign(document.createElement("canvas"), { width, height }).getContext(
    "2d",
  );
  if (!context) throw new Error("This browser cannot draw on a canvas.");
  return context;
}

export const font = (pixels: number, weight = 400): string =>
  `${weight} ${pixels}px ${token("font")}`;

/** A sheet with its title, and a quieter note at the right of that. */
export function createSheet(width: number, height: number, title: string, note: string) {
  const sheet = createCanvas(width, height);
  sheet.fillStyle = "white";
  sheet.fillRect(0, 0, width, height);
  sheet.fillStyle = INK;
  sheet.font = font(40, 600);
  sheet.fillText(title, 48, 72, 0.6 * width);
  sheet.font = font(30);
  sheet.textAlign = "right";
  sheet.fillText(note, width - 48, 72, 0.33 * width);
  sheet.textAlign = "left";
  return sheet;
}

export function savePng(sheet: CanvasRenderingContext2D, name: string): void {
  sheet.canvas.toBlob((blob) => {
    if (!blob) return;
    const link = document.createElement("a");
    link.href = URL.createObjectURL(blob);
    link.download = `${name.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-")}.png`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  });
}
