export type Range = readonly [low: number, high: number];

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/** The index of the entry of a rising list that is nearest to `target`. */
export function nearestIndex(rising: ArrayLike<number>, target: number): number {
  let low = 0;
  let high = Math.max(rising.length - 1, 0);
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if ((rising[middle] ?? 0) < target) low = middle;
    else high = middle;
  }
  return target - (rising[low] ?? 0) <= (rising[high] ?? 0) - target ? low : high;
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}
