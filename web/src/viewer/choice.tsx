// The user's choice of fields and slice, which lives in the URL.
import { useMemo } from "preact/hooks";
import { route, setQuery } from "../app/router";
import { asNumber, mentions, objects, type Spec } from "../spec/json";
import { AXES, AXIS_NAMES, dimensionOf } from "../spec/vector";
import { asOptions, type Option, Segments, Select } from "../ui/controls";
import { clamp } from "../ui/math";
import { BODY_FIELDS, FLOW_FIELDS } from "./fields";
import type { Choice } from "./frames";

const FIELDS = { body: BODY_FIELDS, flow: FLOW_FIELDS };
const LABELS = { body: "Body", flow: "Flow" };

export function useChoice(spec: Spec): Choice {
  const { body, flow, slice, at } = route.value.query;
  return useMemo(() => {
    const bodies = objects(spec.bodies);
    const tears = mentions(bodies, "failure") || mentions(bodies, "cracks");
    const normal = AXES.find((axis) => AXIS_NAMES[axis] === slice) ?? 2;
    return {
      body:
        bodies.length > 0 ? BODY_FIELDS[body ?? (tears ? "damage" : "displacement")] : undefined,
      flow: FLOW_FIELDS[flow ?? "speed"],
      slice: dimensionOf(spec) === 3 ? { normal, at: clamp(asNumber(at) ?? 0.5, 0, 1) } : undefined,
    };
  }, [body, flow, slice, at]);
}

export function FieldPicker({ part, choice }: { part: "body" | "flow"; choice: Choice }) {
  const fields = Object.entries(FIELDS[part]);
  return (
    <Select
      label={LABELS[part]}
      value={fields.find(([, field]) => field === choice[part])?.[0] ?? "none"}
      options={[...fields.map(([key, { label }]): Option => [key, label]), ["none", "Hidden"]]}
      onChange={(key) => setQuery({ [part]: key })}
    />
  );
}

export function SlicePicker({ normal, at }: NonNullable<Choice["slice"]>) {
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
