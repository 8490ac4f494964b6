// Controls for picking one of a few things.
import { Icon } from "./Icon";

export type Option = readonly [value: string, label: string];

interface Props {
  label: string;
  value: string;
  options: readonly Option[];
  onChange(value: string): void;
}

export const FRAMINGS: Option[] = [
  ["box", "Box"],
  ["bodies", "Bodies"],
];

export const asOptions = (values: readonly string[]): Option[] =>
  values.map((value) => [value, value]);

/** A drop-down list. `bare` leaves its label to screen readers. */
export function Select({ label, value, options, onChange, bare }: Props & { bare?: boolean }) {
  return (
    <label class="select">
      {!bare && label}
      <select
        aria-label={label}
        value={value}
        onChange={(event) => onChange(event.currentTarget.value)}
      >
        {options.map(([key, text]) => (
          <option key={key} value={key}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

export function Segments({ label, value, options, onChange }: Props) {
  return (
    <fieldset class="segments" aria-label={label}>
      {options.map(([key, text]) => (
        <button key={key} type="button" aria-pressed={key === value} onClick={() => onChange(key)}>
          {text}
        </button>
      ))}
    </fieldset>
  );
}

export function Toggle(props: { label: string; checked: boolean; onChange(on: boolean): void }) {
  return (
    <label class="toggle">
      <input
        type="checkbox"
        checked={props.checked}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
      {props.label}
    </label>
  );
}

export function SearchBox({ label, value, onChange }: Omit<Props, "options">) {
  return (
    <label class="search">
      <Icon name="search" />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </label>
  );
}
