// The spec being edited. The text is the one truth; the form reads it and rewrites it.
import { useMemo, useRef, useState } from "preact/hooks";
import { post } from "../api/client";
import { useKeptInUrl } from "../app/router";
import {
  asObject,
  isObject,
  type Json,
  objects,
  type Path,
  parseValue,
  prettyJson,
  type Spec,
  valueAt,
  withValue,
} from "../spec/json";
import { strictText } from "../spec/tokens";
import { attempt, toast } from "../ui/feedback";
import { formatBytes } from "../ui/format";

import { makeBody } from "./layout";
import { placeIn } from "./model";

export const isMesh = (file: File): boolean => /\.(msh|stl|csv)$/i.test(file.name);

export interface Draft {
  text: string;
  /** From the last text that could be read. */
  spec: Spec;
  readable: boolean;
  setText(text: string): void;
  set(path: Path, value: Json | undefined): void;
  upload(shape: Path, file: File): void;
}

/** The shape that a dropped mesh is for: that of the given body, or of the first that has a file. */
export function meshTarget(spec: Spec, body?: number): Path {
  const meshed = objects(spec.bodies).findIndex(({ shape }) => asObject(shape).type === "file");
  return ["bodies", body ?? Math.max(meshed, 0), "shape"];
}

export function useDraft(initial: string): Draft {
  const [text, setText] = useState(initial);
  const parsed = useMemo(() => parseValue(strictText(text)), [text]);
  const latest = useRef<Spec>({});
  if (isObject(parsed)) latest.current = parsed;

  useKeptInUrl("spec", text);

  function set(path: Path, value: Json | undefined) {
    latest.current = asObject(withValue(latest.current, path, value));
    setText(prettyJson(latest.current));
  }

  async function upload(path: Path, file: File) {
    toast(`Uploading ${file.name}…`);
    const { id } = await post<{ id: string }>("/files", file);
    const body = path.slice(0, 2);
    if (!valueAt(latest.current, body)) set(body, makeBody(placeIn(latest.current), 1));
    const { scale, translate } = asObject(valueAt(latest.current, path));
    set(path, JSON.parse(JSON.stringify({ type: "file", file: id, scale, translate })));
    toast(
      `${file.name} (${formatBytes(file.size)}) is now the shape of body ${Number(path[1]) + 1}.`,
    );
  }

  return {
    text,
    spec: latest.current,
    readable: isObject(parsed),
    setText,
    set,
    upload: (path, file) => attempt(() => upload(path, file)),
  };
}
