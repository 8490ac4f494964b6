// The whole spec as text. A clear textarea lies over a coloured copy, whose lines carry the faults.
import { Highlighted } from "../spec/Highlighted";
import { nearestKnown, pointerLines } from "../spec/tokens";
import { times } from "../ui/math";
import type { Note } from "./model";
import { NoteList } from "./NoteList";

interface Props {
  text: string;
  notes: Note[];
  onText(text: string): void;
}

export function JsonEditor({ text, notes, onText }: Props) {
  const lines = notes.length > 0 ? pointerLines(text) : new Map<string, number>();
  const placed = notes.map((note) => ({
    ...note,
    line: note.line || (lines.get(nearestKnown(note.pointer, lines)) ?? 1),
  }));
  return (
    <>
      <div class="json-editor">
        <pre class="line-numbers" aria-hidden="true">
          {times(text.split("\n").length, (index) => index + 1).join("\n")}
        </pre>
        <div>
          {placed.map(({ kind, line, detail }) => (
            <div
              key={line + detail}
              class={`line-mark ${kind}`}
              style={{ "--line-number": line }}
            />
          ))}
          <pre aria-hidden="true">
            <Highlighted text={`${text}\n`} />
          </pre>
          <textarea
            aria-label="The spec as JSON"
            aria-describedby="json-notes"
            aria-invalid={notes.some((note) => note.kind === "fault")}
            autocapitalize="off"
            spellcheck={false}
            wrap="off"
            value={text}
            onInput={(event) => onText(event.currentTarget.value)}
          />
        </div>
      </div>
      <NoteList
        id="json-notes"
        notes={placed}
        where={({ line, pointer }) => (
          <>
            <strong>Line {line}</strong> <code>{pointer}</code>
          </>
        )}
      />
    </>
  );
}
