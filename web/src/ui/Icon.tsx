// Line icons on a 20 by 20 grid.

const PATHS = {
  alert: "M10 3l8 14H2zM10 8.5v3.5M10 14.5v.1",
  chart: "M3 3v14h14M6 13l3-4 3 2 4-6",
  check: "M4 10.5l4 4 8-9",
  close: "M5 5l10 10M15 5L5 15",
  copy: "M7 7h10v10H7zM13 4V3H3v10h1",
  download: "M10 3v10M6 9l4 4 4-4M4 17h12",
  edit: "M3 17l1-4 9.5-9.5 3 3L7 16zM11.5 5.5l3 3",
  fit: "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4",
  grid: "M3 3h5v5H3zM12 3h5v5h-5zM3 12h5v5H3zM12 12h5v5h-5z",
  image: "M3 4h14v12H3zM3 14l4-4 4 4 2-2 4 3M13 7.5v.1",
  info: "M10 2.5a7.5 7.5 0 100 15 7.5 7.5 0 000-15zM10 9.5v4M10 6.5v.1",
  left: "M12 5l-5 5 5 5",
  lines: "M3 5h9M7 10h10M3 15h9",
  minus: "M4 10h12",
  moon: "M16.5 12A7 7 0 018 3.5a7 7 0 108.5 8.5z",
  more: "M3.5 9.5h1v1h-1zM9.5 9.5h1v1h-1zM15.5 9.5h1v1h-1z",
  pause: "M7 4.5v11M13 4.5v11",
  play: "M6 4l10 6-10 6z",
  plus: "M10 4v12M4 10h12",
  retry: "M16 10a6 6 0 11-2-4.5L16 7.5M16 3.5v4h-4",
  right: "M8 5l5 5-5 5",
  search: "M9 3.5a5.5 5.5 0 100 11 5.5 5.5 0 000-11zM13 13l4 4",
  stop: "M5 5h10v10H5z",
  sun: "M10 7a3 3 0 100 6 3 3 0 000-6zM10 2v2M10 16v2M2 10h2M16 10h2M4.3 4.3l1.4 1.4M14.3 14.3l1.4 1.4M4.3 15.7l1.4-1.4M14.3 5.7l1.4-1.4",
  trash: "M3.5 6h13M8 6V3.5h4V6M5.5 6l.7 11h7.6l.7-11",
  upload: "M10 13V3M6 7l4-4 4 4M4 17h12",
  user: "M10 3a3.2 3.2 0 100 6.4A3.2 3.2 0 0010 3zM4 17c0-6.5 12-6.5 12 0",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

export interface Action {
  icon: IconName;
  label: string;
  onClick(): void;
  disabled?: boolean;
}

/** A button that shows its icon alone. */
export function IconButton({ icon, label, ...rest }: Action) {
  return (
    <button type="button" class="button quiet square" aria-label={label} title={label} {...rest}>
      <Icon name={icon} />
    </button>
  );
}

export function Button({ icon, label, primary, ...rest }: Action & { primary?: boolean }) {
  return (
    <button type="button" class={primary ? "button primary" : "button"} {...rest}>
      <Icon name={icon} />
      {label}
    </button>
  );
}

export function AddButton({ label, onClick }: Omit<Action, "icon">) {
  return (
    <button type="button" class="button quiet" onClick={onClick}>
      <Icon name="plus" />
      {label}
    </button>
  );
}

export interface Link {
  icon: IconName;
  label: string;
  href: string;
  /** Saves it under this name. */
  download?: string;
}

export function LinkButton({ icon, label, ...rest }: Link) {
  return (
    <a class="button" {...rest}>
      <Icon name={icon} />
      {label}
    </a>
  );
}
