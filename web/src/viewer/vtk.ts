// Reads the VTK XML files that the engine writes: appended raw data in zlib blocks, with 64-bit
// headers. An array is inflated only when it is first asked for.

const DATA_TAG = '<AppendedData encoding="raw">';
const MAX_HEADER_BYTES = 1 << 16;

function inflate(block: Uint8Array<ArrayBuffer>): Promise<ArrayBuffer> {
  const stream = new Response(block).body?.pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).arrayBuffer();
}

export class VtkFile {
  /** What it holds in memory, inflated arrays included. */
  bytes: number;
  private readonly header: string;
  private readonly start: number;
  private readonly arrays = new Map<string, Promise<Float32Array>>();

  constructor(private readonly buffer: ArrayBuffer) {
    const text = new TextDecoder("latin1").decode(buffer.slice(0, MAX_HEADER_BYTES));
    const tag = text.indexOf(DATA_TAG);
    if (tag < 0) throw new Error("This frame is not a VTK file with appended data.");
    this.header = text.slice(0, tag);
    this.start = text.indexOf("_", tag) + 1;
    this.bytes = buffer.byteLength;
  }

  /** The numbers in an attribute, such as Origin. */
  numbers(attribute: string): number[] {
    const value = this.header.match(new RegExp(`\\b${attribute}="([^"]*)"`))?.[1] ?? "";
    return value.trim().split(/\s+/).map(Number);
  }

  array(name: string): Promise<Float32Array> {
    const array = this.arrays.get(name) ?? this.read(name);
    this.arrays.set(name, array);
    return array;
  }

  private async read(name: string): Promise<Float32Array> {
    const tag = this.header.match(new RegExp(`<DataArray[^>]* Name="${name}"[^>]*>`))?.[0];
    const offset = tag?.match(/offset="\s*(\d+)/)?.[1];
    if (!offset) throw new Error(`This frame has no array named ${name}.`);
    const at = this.start + Number(offset);
    const view = new DataView(this.buffer, at);
    const word = (index: number) => Number(view.getBigUint64(8 * index, true));
    const [count, blockSize, lastSize] = [word(0), word(1), word(2)];

    const whole = new Uint8Array(
      lastSize > 0 ? (count - 1) * blockSize + lastSize : count * blockSize,
    );
    let next = at + 8 * (3 + count);
    const blocks = Array.from({ length: count }, async (_, index) => {
      const block = new Uint8Array(this.buffer, next, word(3 + index));
      next += block.length;
      whole.set(new Uint8Array(await inflate(block)), index * blockSize);
    });
    await Promise.all(blocks);
    this.bytes += whole.length;
    return new Float32Array(whole.buffer);
  }
}
