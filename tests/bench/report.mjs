// Prints measurements, and keeps count of the targets among them.

export const figure = (value) => String(Number(value.toPrecision(3)));
export const milliseconds = (seconds) => `${figure(1e3 * seconds)} ms`;
export const megabytes = (bytes) => `${figure(bytes / 1e6)} MB`;
export const percent = (fraction) => `${(100 * fraction).toFixed(1)}%`;
export const times = (ratio) => `${ratio.toFixed(2)}x`;

export const atLeast = (low) => ({ low, high: Infinity, words: (show) => `>= ${show(low)}` });
export const atMost = (high) => ({ low: -Infinity, high, words: (show) => `<= ${show(high)}` });
export const between = (low, high) => ({
  low,
  high,
  words: (show) => `${show(low)} to ${show(high)}`,
});

export const tally = { met: 0, missed: 0 };

export function note(label, text) {
  console.log(`  ${label.padEnd(36)} ${text}`);
}

/** A measurement that has a bound. `show` formats the value and the bound alike. */
export function target(label, value, show, bound, detail = "") {
  const met = value >= bound.low && value <= bound.high;
  tally[met ? "met" : "missed"]++;
  const verdict = `${met ? "met   " : "MISSED"} ${bound.words(show)}`;
  note(label, `${show(value).padEnd(9)} ${verdict.padEnd(23)} ${detail}`.trimEnd());
}
