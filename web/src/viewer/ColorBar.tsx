import { useEffect, useRef } from "preact/hooks";
import { asNumber } from "../spec/json";
import { formatNumber } from "../ui/format";
import { IconButton } from "../ui/Icon";
import type { Range } from "../ui/math";
import { colormapImage, LEVELS } from "./colormap";
import type { Field } from "./fields";

interface Props {
  field: Field;
  range: Range;
  onRange(range?: Range): void;
}

/** A field's legend, whose ends can be typed over. */
export function ColorBar({ field, range, onRange }: Props) {
  const bar = useRef<HTMLCanvasElement>(null);
  useEffect(
    () => bar.current?.getContext("2d")?.putImageData(colormapImage(field.map), 0, 0),
    [field],
  );
  const limit = (end: 0 | 1) => (
    <input
      key={range[end]}
      aria-label={`${end ? "Highest" : "Lowest"} ${field.label} shown`}
      defaultValue={formatNumber(range[end], 6)}
      onChange={(event) => {
        const value = asNumber(event.currentTarget.value);
        onRange(value === undefined ? undefined : end ? [range[0], value] : [value, range[1]]);
      }}
    />
  );
  return (
    <div class="color-bar">
      {limit(0)}
      <canvas ref={bar} width={LEVELS} height={1} />
      {limit(1)}
      <IconButton
        icon="retry"
        label={`Fit ${field.label} to this frame`}
        onClick={() => onRange()}
      />
    </div>
  );
}
