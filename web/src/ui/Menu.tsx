// A button that opens a short list of actions.
import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { type Action, Icon, type IconName, type Link } from "./Icon";

interface Props {
  icon: IconName;
  label: string;
  /** Shows the icon alone. */
  quiet?: boolean;
  children: ComponentChildren;
}

export function Menu({ icon, label, quiet, children }: Props) {
  const [open, setOpen] = useState(false);
  const button = useRef<HTMLButtonElement>(null);

  useEffect(() => {
    if (!open) return;
    const listeners = new AbortController();
    const closeOn = <K extends keyof WindowEventMap>(
      name: K,
      when: (event: WindowEventMap[K]) => boolean,
    ) => addEventListener(name, (event) => when(event) && setOpen(false), listeners);
    const within = (node: Node | null | undefined, event: Event) =>
      !!node && event.composedPath().includes(node);
    closeOn("click", (event) => !within(button.current, event));
    closeOn("focusin", (event) => !within(button.current?.parentNode, event));
    closeOn("keydown", (event) => event.key === "Escape");
    return () => {
      listeners.abort();
      if (document.activeElement === document.body) button.current?.focus();
    };
  }, [open]);

  return (
    <div class="menu">
      <button
        ref={button}
        type="button"
        class={quiet ? "button quiet square" : "button"}
        aria-label={label}
        title={quiet ? label : undefined}
        aria-expanded={open}
        onClick={() => setOpen(!open)}
      >
        <Icon name={icon} />
        {!quiet && label}
      </button>
      {open && <div class="menu-list">{children}</div>}
    </div>
  );
}

export function MenuItem({ icon, label, ...rest }: Action) {
  return (
    <button type="button" {...rest}>
      <Icon name={icon} />
      {label}
    </button>
  );
}

export function MenuLink({ icon, label, ...rest }: Link) {
  return (
    <a {...rest}>
      <Icon name={icon} />
      {label}
    </a>
  );
}
