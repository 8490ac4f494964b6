// A spec as a form or as JSON, beside its drawing and whatever launches it.
import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Check, PreviewBody } from "../api/types";
import { Sketch } from "../sketch/Sketch";
import { asNumber, asText, objects, type Spec } from "../spec/json";
import { asOptions, Segments } from "../ui/controls";
import { attempt } from "../ui/feedback";
import { DropZone, readText } from "../ui/files";
import { IconButton } from "../ui/Icon";
import { Card } from "../ui/Page";
import { Form } from "./Form";
import { JsonEditor } from "./JsonEditor";
import type { Verdict } from "./useCheck";
import { type Draft, isMesh, meshTarget } from "./useDraft";

interface Props {
  draft: Draft;
  verdict: Verdict<Check>;
  /** Goes above the spec. */
  lead?: ComponentChildren;
  children: ComponentChildren;
}

/** Each body's points from the last check that passed, for as long as its shape stays the same. */
function usePoints(spec: Spec, { result, stale }: Verdict<Check>) {
  const shapes = objects(spec.bodies).map((body) => asText(body.shape));
  const known = useRef<{ shapes: string[]; bodies?: PreviewBody[] }>({ shapes });
  if (result && !stale) known.current = { shapes, bodies: result.preview?.bodies };
  const { shapes: checked, bodies } = known.current;
  return shapes.map((shape, index) => (shape === checked[index] ? bodies?.[index] : undefined));
}

export function Workbench({ draft, verdict, lead, children }: Props) {
  const points = usePoints(draft.spec, verdict);
  const [wanted, setWanted] = useState("Form");
  // The form would write over text that it cannot read.
  if (!draft.readable && wanted === "Form") setWanted("JSON");
  const modes = (
    <Segments
      label="Edit as"
      value={wanted}
      options={asOptions(["Form", "JSON"])}
      onChange={setWanted}
    />
  );

  function onFile(file: File, target: Element) {
    const body = asNumber(target.closest<HTMLElement>("[data-body]")?.dataset.body);
    if (isMesh(file)) draft.upload(meshTarget(draft.spec, body), file);
    else attempt(async () => draft.setText(await readText(file)));
  }

  return (
    <DropZone hint="Drop a spec to open it, or a mesh to make it a body's shape" onFile={onFile}>
      <div class="split workbench">
        <div class="stack">
          {lead}
          <Card
            title="Spec"
            tools={
              <>
                {wanted === "JSON" && (
                  <IconButton
                    icon="lines"
                    label="Lay out the JSON afresh"
                    disabled={!draft.readable}
                    onClick={() => draft.set([], draft.spec)}
                  />
                )}
                {modes}
              </>
            }
          >
            {wanted === "Form" ? (
              <Form spec={draft.spec} set={draft.set} upload={draft.upload} notes={verdict.notes} />
            ) : (
              <JsonEditor text={draft.text} notes={verdict.notes} onText={draft.setText} />
            )}
          </Card>
        </div>
        <div class="stack sticky">
          <section class="card" aria-label="Preview">
            <Sketch spec={draft.spec} points={points} />
          </section>
          {children}
        </div>
      </div>
    </DropZone>
  );
}
