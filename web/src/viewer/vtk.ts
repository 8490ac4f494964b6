// Reads the VTK XML files that the engine writes: appended raw data in zlib blocks, with 64-bit
// headers. The browser's own DecompressionStream costs more to set up than a block does to inflate.
import { unzlibSync } from "fflate";

const DATA_TAG = '<AppendedData encoding="raw">';
const MAX_HEADER_BYTES = 1 << 16;

export class VtkFile {
  private readonly header: string;
  private readonly start: number;

  constructor(private readonly buffer: ArrayBuffer) {
    const text = new TextDecoder("latin1").decode(buffer.slice(0, MAX_HEADER_BYTES));
    const tag = text.indexOf(DATA_TAG);
    if (tag < 0) throw new Error("This frame is not a VTK file with appended data.");
    this.header = text.slice(0, tag);
    this.start = text.indexOf("_", tag) + 1;
  }

  /** The numbers in an attribute, such as Origin. */
  numbers(attribute: string): number[] {
    const value = this.header.match(new RegExp(`\\b${attribute}="([^"]*)"`))?.[1] ?? "";
    return value.trim().split(/\s+/).map(Number);
  }

  array(name: string): Float32Array {
    const tag = this.header.match(new RegExp(`<DataArray[^>]* Name="${name}"[^>]*>`))?.[0];
    const offset = tag?.match(/offset="\s*(\d+)/)?.[1];
    if (!offset) throw new Error(`This frame has no array named ${name}.`);
    const at = this.start + Number(offset);
    const view = new DataView(this.buffer, at);
    const word = (index: number) => Number(view.getBigUint64(8 * index, true));
    const [count, blockSize, lastSize] = [word(0), word(1), word(2)];

    const whole = new Uint8Array(count * blockSize - (lastSize > 0 ? blockSize - lastSize : 0));
    for (let index = 0, next = at + 8 * (3 + count); index < count; next += word(3 + index++)) {
      const out = whole.subarray(index * blockSize, (index + 1) * blockSize);
      unzlibSync(new Uint8Array(this.buffer, next, word(3 + index)), { out });
    }
    return new Float32Array(whole.buffer);
  }
}
