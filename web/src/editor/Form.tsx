// The spec as a form, with each fault and warning under its own field.
import { type ComponentChildren, createContext } from "preact";
import { useContext, useState } from "preact/hooks";
import {
  asList,
  asObject,
  asText,
  type Json,
  type Path,
  type Spec,
  toPointer,
  valueAt,
} from "../spec/json";
import { dimensionOf } from "../spec/vector";
import { humanize } from "../ui/format";
import { AddButton, IconButton } from "../ui/Icon";
import { Help } from "./Help";
import { INPUTS, type InputProps, WordInput } from "./inputs";
import { type Control, type Entry, type List, SECTIONS, type Variant } from "./layout";
import { caseOf, type Note, pathOf, placeIn, placeNotes, shownControls, switched } from "./model";
import { NoteList } from "./NoteList";

interface Editing {
  spec: Spec;
  set(path: Path, value: Json | undefined): void;
  /** Makes a mesh file the shape at this path. */
  upload(shape: Path, file: File): void;
}

const FormContext = createContext({} as Editing & { notes: Map<string, Note[]> });

function Notes({ path }: { path: Path }) {
  const pointer = toPointer(path);
  const notes = useContext(FormContext).notes.get(pointer) ?? [];
  const within = (note: Note) =>
    note.pointer !== pointer && <code>{note.pointer.slice(pointer.length)}</code>;
  return <NoteList notes={notes} id={`notes${pointer}`} where={within} />;
}

interface FieldProps {
  path: Path;
  label: string;
  span?: number;
  children(marks: InputProps["marks"]): ComponentChildren;
}

function Field({ path, label, span = 1, children }: FieldProps) {
  const id = toPointer(path);
  const faulty = !!useContext(FormContext)
    .notes.get(id)
    ?.some((note) => note.kind === "fault");
  return (
    <>
      <div class={`field span-${span}`}>
        <label for={id}>{label}</label>
        {children({ id, "aria-invalid": faulty, "aria-describedby": `notes${id}` })}
      </div>
      <Notes path={path} />
    </>
  );
}

function EntryControl({ entry, path }: { entry: Entry; path: Path }) {
  const { spec, set, upload } = useContext(FormContext);
  const Input = INPUTS[entry.kind];
  return (
    <Field path={path} label={entry.label} span={entry.span}>
      {(marks) => (
        <Input
          entry={entry}
          marks={marks}
          value={valueAt(spec, path)}
          dimension={dimensionOf(spec)}
          onChange={(value) => set(path, value)}
          onUpload={(file) => upload(path.slice(0, -1), file)}
        />
      )}
    </Field>
  );
}

function VariantControl({ variant, path }: { variant: Variant; path: Path }) {
  const { spec, set } = useContext(FormContext);
  const value = asObject(valueAt(spec, path));
  const name = caseOf(variant, value);
  const fits = (only?: number) => !only || only === dimensionOf(spec);
  const words = Object.keys(variant.cases).filter((word) => fits(variant.cases[word]?.only));
  const change = (word?: Json) => set(path, switched(variant, value, asText(word), spec));
  return (
    <div class={variant.key === "ramp" ? "inline" : "fields"}>
      <Field path={path} label={variant.label}>
        {(marks) => <WordInput entry={{ words }} value={name} marks={marks} onChange={change} />}
      </Field>
      <Controls controls={variant.cases[name]?.controls ?? []} base={path} />
    </div>
  );
}

function ListItem({ list, path, title }: { list: List; path: Path; title: string }) {
  const { set } = useContext(FormContext);
  const ownsNotes = list.controls.every((control) => control.key);
  return (
    <fieldset
      class="item"
      aria-label={title}
      data-body={list.key === "bodies" ? path[1] : undefined}
    >
      <div class="item-header">
        <h3>{title}</h3>
        <IconButton icon="trash" label={`Remove ${title}`} onClick={() => set(path, undefined)} />
      </div>
      {ownsNotes && <Notes path={path} />}
      <div class="fields">
        <Controls controls={list.controls} base={path} />
      </div>
    </fieldset>
  );
}

function ListControl({ list, path }: { list: List; path: Path }) {
  const { spec } = useContext(FormContext);
  return (
    <>
      {asList(valueAt(spec, path)).map((_, index) => {
        const title = `${humanize(list.noun)} ${index + 1}`;
        return <ListItem key={title} list={list} path={[...path, index]} title={title} />;
      })}
      <Notes path={path} />
    </>
  );
}

function Adder({ list, path }: { list: List; path: Path }) {
  const { spec, set } = useContext(FormContext);
  const count = asList(valueAt(spec, path)).length;
  const add = () => set([...path, count], list.make(placeIn(spec), count + 1));
  return <AddButton label={`Add a ${list.noun}`} onClick={add} />;
}

function Controls({ controls, base }: { controls: Control[]; base: Path }) {
  const { spec } = useContext(FormContext);
  const place = (control: Control) => ({ key: control.key, path: pathOf(base, control) });
  const draw = (control: Control) => {
    if (control.kind === "variant") return <VariantControl variant={control} {...place(control)} />;
    if (control.kind === "list") return <ListControl list={control} {...place(control)} />;
    return <EntryControl entry={control} {...place(control)} />;
  };
  const lists = controls.filter((control) => control.kind === "list");
  return (
    <>
      {shownControls(spec, controls, base).map(draw)}
      {lists.length > 0 && (
        <div class="adders">
          {lists.map((list) => (
            <Adder list={list} {...place(list)} />
          ))}
        </div>
      )}
    </>
  );
}

export function Form({ notes, ...editing }: Editing & { notes: Note[] }) {
  const [focused, setFocused] = useState<string>();
  const onFocusIn = ({ target }: FocusEvent) =>
    setFocused((target as Element).closest(".field")?.querySelector("label")?.htmlFor);
  return (
    <FormContext.Provider value={{ ...editing, notes: placeNotes(editing.spec, notes) }}>
      <div class="form" onFocusIn={onFocusIn}>
        <Notes path={[]} />
        {Object.entries(SECTIONS).map(([title, controls]) => (
          <details key={title} open>
            <summary>{title}</summary>
            <div class="fields form-section">
              <Controls controls={controls} base={[]} />
            </div>
          </details>
        ))}
        <Help pointer={focused} />
      </div>
    </FormContext.Provider>
  );
}
