// The theme follows the system until the user picks one.
import { effect, signal } from "@preact/signals";

const systemDark = matchMedia("(prefers-color-scheme: dark)");
const preferred = () => localStorage.getItem("theme") ?? (systemDark.matches ? "dark" : "light");

export const theme = signal(preferred());

systemDark.addEventListener("change", () => {
  theme.value = preferred();
});

effect(() => {
  document.documentElement.dataset.theme = theme.value;
});

export function toggleTheme(): void {
  localStorage.setItem("theme", theme.value === "dark" ? "light" : "dark");
  theme.value = preferred();
}

/** The value of a CSS variable, for drawing on a canvas. */
export function token(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
