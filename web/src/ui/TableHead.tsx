interface Props {
  names: string[];
  /** Columns that a narrow screen leaves out. */
  wideOnly?: string[];
  /** Columns whose names only screen readers need. */
  unseen?: string[];
}

export function TableHead({ names, wideOnly = [], unseen = [] }: Props) {
  return (
    <thead>
      <tr>
        {names.map((name) => (
          <th key={name} class={wideOnly.includes(name) ? "wide-only" : undefined}>
            {unseen.includes(name) ? <span class="unseen">{name}</span> : name}
          </th>
        ))}
      </tr>
    </thead>
  );
}
