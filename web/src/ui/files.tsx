// Files from the user: chosen, or dropped.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { toast } from "./feedback";
import { Icon } from "./Icon";

/** Text as editors save it: UTF-8, UTF-16 in either order, or else Windows-1252. */
export async function readText(file: Blob): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const [first, second] = bytes;
  if (first === 0xff || second === 0) return new TextDecoder("utf-16le").decode(bytes);
  if (first === 0xfe || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    toast("The file is not UTF-8, so it was read as Windows-1252. Check its names.");
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

export function FileButton(props: {
  id?: string;
  label: string;
  accept: string;
  onFile(file: File): void;
}) {
  const onChange = ({ currentTarget: input }: { currentTarget: HTMLInputElement }) => {
    const file = input.files?.[0];
    if (file) props.onFile(file);
    input.value = "";
  };
  return (
    <label class="button file-button">
      <Icon name="upload" />
      {props.label}
      <input id={props.id} type="file" class="unseen" accept={props.accept} onChange={onChange} />
    </label>
  );
}

interface DropProps {
  hint: string;
  onFile(file: File, target: Element): void;
  children: ComponentChildren;
}

export function DropZone({ hint, onFile, children }: DropProps) {
  const [over, setOver] = useState(false);
  function onDrop({ dataTransfer, target }: DragEvent) {
    setOver(false);
    const file = dataTransfer?.files[0];
    if (file) onFile(file, target as Element);
  }
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: a FileButton does the same by keyboard
    <div
      class="drop-zone"
      onDragOver={(event) => setOver(!!event.dataTransfer?.types.includes("Files"))}
      onDragLeave={() => setOver(false)}
      onDrop={onDrop}
    >
      {children}
      {over && <p class="drop-hint">{hint}</p>}
    </div>
  );
}
