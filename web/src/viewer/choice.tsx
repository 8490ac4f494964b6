// The user's choice of fields and slice, which lives in the URL.
import { useMemo } from "preact/hooks";
import { route, setQuery } from "../app/router";
import { asNumber, mentions, objects, type Spec } from "../spec/json";
import { AXES, AXIS_NAMES, dimensionOf } from "../spec/vector";
import { asOptions, type Option, Segments, Select, Toggle } from "../ui/controls";
import { clamp } from "../ui/math";
import { ColorBar } from "./ColorBar";
import { BODY_FIELDS, type Field, FLOW_FIELDS } from "./fields";
import type { Choice } from "./frames";
import type { Scene } from "./stage";
import type { Ranges } from "./useRanges";

const FIELDS = { body: BODY_FIELDS, flow: FLOW_FIELDS };
const LABELS = { body: "Body", flow: "Flow" };

const named = (part: keyof typeof FIELDS, key: string) =>
  FIELDS[part].find((field) => field.key === key);

export function useChoice(spec: Spec): Choice {
  const { body, flow, slice, at } = route.value.query;
  return useMemo(() => {
    const bodies = objects(spec.bodies);
    const tears = mentions(bodies, "failure") || mentions(bodies, "cracks");
    const normal = AXES.find((axis) => AXIS_NAMES[axis] === slice) ?? 2;
    return {
      body:
        bodies.length > 0 ? named("body", body ?? (tears ? "damage" : "displacement")) : undefined,
      flow: named("flow", flow ?? "speed"),
      slice: dimensionOf(spec) === 3 ? { normal, at: clamp(asNumber(at) ?? 0.5, 0, 1) } : undefined,
    };
  }, [body, flow, slice, at]);
}

function FieldPicker({ part, choice }: { part: "body" | "flow"; choice: Choice }) {
  return (
    <Select
      label={LABELS[part]}
      value={choice[part]?.key ?? "none"}
      options={[...FIELDS[part].map(({ key, label }): Option => [key, label]), ["none", "Hidden"]]}
      onChange={(key) => setQuery({ [part]: key })}
    />
  );
}

function SlicePicker({ normal, at }: NonNullable<Choice["slice"]>) {
  return (
    <div class="slice-picker">
      <span class="muted">Slice</span>
      <Segments
        label="Slice across"
        value={AXIS_NAMES[normal]}
        options={asOptions(AXIS_NAMES)}
        onChange={(slice) => setQuery({ slice })}
      />
      <input
        type="range"
        aria-label="Slice position"
        max={1}
        step={0.02}
        value={at}
        onInput={(event) => setQuery({ at: event.currentTarget.value })}
      />
    </div>
  );
}

export function sceneOptions(): Required<Pick<Scene, "streamlines" | "cutaway">> {
  const { lines, cut } = route.value.query;
  return { streamlines: lines !== "0", cutaway: cut === "1" };
}

export function Pickers({
  choice,
  ranges,
  hasBodies,
}: {
  choice: Choice;
  ranges: Ranges;
  hasBodies: boolean;
}) {
  const { streamlines, cutaway } = sceneOptions();
  const toggle = (label: string, key: string, checked: boolean) => (
    <Toggle label={label} checked={checked} onChange={(on) => setQuery({ [key]: Number(on) })} />
  );
  const legend = (field?: Field) =>
    field && (
      <ColorBar
        field={field}
        range={ranges.of(field)}
        onRange={(range) => ranges.set(field, range)}
      />
    );
  return (
    <div class="field-pickers">
      {hasBodies && (
        <div>
          <FieldPicker part="body" choice={choice} />
          {choice.slice && choice.flow && toggle("Cutaway", "cut", cutaway)}
          {legend(choice.body)}
        </div>
      )}
      <div>
        <FieldPicker part="flow" choice={choice} />
        {!choice.slice && choice.flow && toggle("Streamlines", "lines", streamlines)}
        {legend(choice.flow)}
      </div>
      {choice.slice && choice.flow && <SlicePicker {...choice.slice} />}
    </div>
  );
}
