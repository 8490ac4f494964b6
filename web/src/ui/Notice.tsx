import type { ComponentChildren } from "preact";
import type { Finding } from "../api/types";
import { Icon, type IconName } from "./Icon";

const ICONS = {
  fault: "alert",
  warning: "alert",
  info: "info",
  good: "check",
} satisfies Record<string, IconName>;

interface Props {
  kind: keyof typeof ICONS;
  title?: string;
  children: ComponentChildren;
}

export function Notice({ kind, title, children }: Props) {
  return (
    <div class={`notice ${kind}`} role={kind === "fault" ? "alert" : undefined}>
      <Icon name={ICONS[kind]} />
      <div>
        {title && <strong>{title}</strong>}
        {children}
      </div>
    </div>
  );
}

/** Faults or warnings about a spec, each with its place. */
export function Findings({ kind, findings }: { kind: "fault" | "warning"; findings: Finding[] }) {
  if (findings.length === 0) return null;
  return (
    <Notice kind={kind}>
      {findings.map(({ pointer, detail }) => (
        <p key={pointer + detail}>
          {pointer && <code>{pointer}</code>} {detail}
        </p>
      ))}
    </Notice>
  );
}
