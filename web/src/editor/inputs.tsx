// The form's inputs, one for each kind of entry.
import type { FunctionComponent } from "preact";
import { useState } from "preact/hooks";
import { toggled } from "../app/router";
import { asList, asText, asWord, type Json, oneLine, parseValue } from "../spec/json";
import { AXIS_NAMES } from "../spec/vector";
import { FileButton } from "../ui/files";
import { humanize } from "../ui/format";
import type { Entry } from "./layout";

export interface InputProps {
  entry: Entry;
  value: Json | undefined;
  dimension: number;
  /** For the input itself: its id, and the notes that describe it. */
  marks: { id: string; "aria-invalid": boolean; "aria-describedby": string };
  onChange(value: Json | undefined): void;
  onUpload(file: File): void;
}

interface DraftProps extends Partial<InputProps["marks"]> {
  text: string;
  placeholder?: string;
  class?: string;
  "aria-label"?: string;
  onText(text: string): void;
}

/** Shows what is being typed, such as "0.10", rather than the value that it stands for. */
function Draft({ text, onText, ...rest }: DraftProps) {
  const [draft, setDraft] = useState<string>();
  return (
    <input
      {...rest}
      autocomplete="off"
      spellcheck={false}
      value={draft ?? text}
      onBlur={() => setDraft(undefined)}
      onInput={({ currentTarget: { value } }) => {
        setDraft(value);
        onText(value);
      }}
    />
  );
}

/** An input of one line, which `show` and `read` tie to a value. A blank removes the value. */
function line(show: (value: Json) => string, read: (text: string) => Json, style?: string) {
  return ({ entry, value, marks, onChange }: InputProps) => (
    <Draft
      {...marks}
      class={style}
      placeholder={entry.fallback}
      text={value === undefined ? "" : show(value)}
      onText={(text) => onChange(text.trim() ? read(text) : undefined)}
    />
  );
}

function VectorInput({ entry, value, dimension, marks, onChange }: InputProps) {
  const axes = AXIS_NAMES.slice(0, dimension);
  const parts = axes.map((_, index) => asList(value)[index]);
  const change = (changed: number, text: string) => {
    const typed = text.trim() ? parseValue(text) : undefined;
    const blank = entry.fallback ? 0 : "";
    onChange(parts.map((part, index) => (index === changed ? typed : part) ?? blank));
  };
  return (
    <div class="vector">
      {axes.map((axis, index) => (
        <Draft
          {...marks}
          key={axis}
          id={index === 0 ? marks.id : undefined}
          aria-label={`${entry.label} ${axis}`}
          placeholder={entry.fallback ?? axis}
          text={asText(parts[index])}
          onText={(text) => change(index, text)}
        />
      ))}
    </div>
  );
}

function AxesInput({ value, dimension, marks, onChange }: InputProps) {
  const axes: string[] = AXIS_NAMES.slice(0, dimension);
  const held = value === undefined ? axes : asList(value).map(asWord);
  return (
    <fieldset class="segments" aria-label="Axes held" id={marks.id}>
      {axes.map((axis) => (
        <button
          key={axis}
          type="button"
          aria-pressed={held.includes(axis)}
          onClick={() => onChange(toggled(held, axis).sort())}
        >
          {axis}
        </button>
      ))}
    </fieldset>
  );
}

const SPELLINGS: Record<string, string> = {
  true: "Yes",
  false: "No",
  neo_hookean: "Neo-Hookean",
  mooney_rivlin: "Mooney–Rivlin",
  saint_venant_kirchhoff: "Saint Venant–Kirchhoff",
};

export function WordInput({
  entry,
  value,
  marks,
  onChange,
}: Pick<InputProps, "value" | "marks" | "onChange"> & { entry: Pick<Entry, "words"> }) {
  const { words = [] } = entry;
  const chosen = value === undefined ? words[0] : asWord(value);
  return (
    <select
      {...marks}
      value={chosen}
      onChange={(event) => onChange(parseValue(event.currentTarget.value))}
    >
      {[...new Set([...words, chosen ?? ""])].map((word) => (
        <option key={word} value={word}>
          {SPELLINGS[word] ?? (/\d/.test(word) ? word : humanize(word))}
        </option>
      ))}
    </select>
  );
}

function UploadInput({ value, marks, onUpload }: InputProps) {
  const label = value ? `${asText(value).slice(0, 8)}…` : "Choose…";
  return <FileButton id={marks.id} label={label} accept=".msh,.stl,.csv" onFile={onUpload} />;
}

export const INPUTS: Record<Entry["kind"], FunctionComponent<InputProps>> = {
  value: line(asText, parseValue),
  text: line(asText, (text) => text),
  json: line((value) => (typeof value === "string" ? value : oneLine(value)), parseValue, "code"),
  tags: line(
    (value) => asList(value).map(asText).join(", "),
    (text) => text.split(",").flatMap((tag) => tag.trim() || []),
  ),
  vector: VectorInput,
  axes: AxesInput,
  word: WordInput,
  upload: UploadInput,
};
