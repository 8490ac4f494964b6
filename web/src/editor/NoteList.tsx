import type { ComponentChildren } from "preact";
import type { Note } from "./model";

interface Props {
  notes: Note[];
  id?: string;
  /** Says where a note belongs, when its place on the page does not. */
  where?(note: Note): ComponentChildren;
}

/** Faults and warnings. Each can take the focus, so that the keyboard can be sent to it. */
export function NoteList({ notes, id, where }: Props) {
  return (
    <div class="notes" id={id}>
      {notes.map((note) => (
        <p key={note.pointer + note.detail} class={note.kind} tabIndex={-1}>
          {where?.(note)} {note.detail}
        </p>
      ))}
    </div>
  );
}
