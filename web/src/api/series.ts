// A job's series, as columns that grow.
//
// Each load asks only for the rows after those in hand, and parses them as they arrive. A line that
// was cut off is dropped and asked for again, so a lost connection neither doubles nor skips a row.
import { request } from "./client";

/** The fields of a CSV line whose quoted fields hold no line break. */
export function splitCsv(line: string): string[] {
  const fields = `,${line}`.matchAll(/,(?:"((?:[^"]|"")*)"|([^,]*))/g);
  return [...fields].map(([, quoted, plain]) => quoted?.replaceAll('""', '"') ?? plain ?? "");
}

async function* lineBatches(body: ReadableStream<BufferSource>): AsyncGenerator<string[]> {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const lines = (rest + part.value).split(/\r?\n/);
    rest = lines.pop() ?? "";
    yield lines;
  }
}

export class Series {
  names: string[] = [];
  rows = 0;
  private columns: Float64Array[] = [];

  constructor(readonly job: number) {}

  /** A view of the rows so far; empty if there is no such column. */
  column(name: string): Float64Array {
    return this.columns[this.names.indexOf(name)]?.subarray(0, this.rows) ?? new Float64Array();
  }

  /** The time of the first row in which any body has a broken bond. */
  firstBreak(): number | undefined {
    const counts = this.names.filter((name) => name.endsWith(".broken_bonds"));
    // Bonds that a crack cut before the run began are no break.
    const rows = counts.map((name) =>
      this.column(name).findIndex((n, _, all) => n > (all[0] ?? 0)),
    );
    return this.column("t")[Math.min(...rows.filter((row) => row >= 0))];
  }

  /** Fetches the new rows, and calls `onRows` as they come. */
  async extend(signal: AbortSignal, onRows: () => void): Promise<void> {
    const { body } = await request(`/jobs/${this.job}/series?from=${this.rows}`, { signal });
    if (!body) return;
    let header: string | undefined;
    for await (const lines of lineBatches(body)) {
      if (signal.aborted) return;
      header ??= lines.shift();
      if (header && this.names.length === 0) this.names = splitCsv(header);
      this.reserve(this.rows + lines.length);
      for (const line of lines) this.append(line.split(","));
      if (lines.length > 0) onRows();
    }
  }

  private reserve(rows: number): void {
    if (rows <= (this.columns[0]?.length ?? 0)) return;
    this.columns = this.names.map((name) => {
      const grown = new Float64Array(2 * rows);
      grown.set(this.column(name));
      return grown;
    });
  }

  private append(fields: string[]): void {
    this.columns.forEach((column, index) => {
      column[this.rows] = Number(fields[index]);
    });
    this.rows++;
  }
}
