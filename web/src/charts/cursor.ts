import { computed, signal } from "@preact/signals";
import type { Range } from "../ui/math";

/** The place along x, and the zoom, that a page's charts and its view of the body share. */
export class Cursor {
  /** Where it was put. Undefined means at the newest data, so that it follows a running job. */
  readonly pinned = signal<number | undefined>(undefined);
  /** Where the pointer is over a chart. */
  readonly hovered = signal<number | undefined>(undefined);
  readonly playing = signal(false);
  readonly zoom = signal<Range | undefined>(undefined);

  readonly shown = computed(() =>
    this.playing.value ? this.pinned.value : (this.hovered.value ?? this.pinned.value),
  );

  constructor(pinned?: number) {
    this.pinned.value = pinned;
  }

  moveTo(x: number | undefined): void {
    this.playing.value = false;
    this.pinned.value = x;
  }
}
