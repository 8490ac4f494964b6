// The parts that every page is made of.
import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · ipd`;
  }, [title]);
}

interface Titled {
  title: string;
  children?: ComponentChildren;
}

export function PageHeader({ title, detail, children }: Titled & { detail?: ComponentChildren }) {
  useTitle(title);
  return (
    <div class="page-header">
      <div>
        <h1>{title}</h1>
        {detail && <div class="detail">{detail}</div>}
      </div>
      <div class="actions">{children}</div>
    </div>
  );
}

export function Card({ title, tools, children }: Titled & { tools?: ComponentChildren }) {
  return (
    <section class="card">
      <div class="card-header">
        <h2>{title}</h2>
        <div class="actions">{tools}</div>
      </div>
      {children}
    </section>
  );
}

export function Empty({ title, children }: Titled) {
  return (
    <div class="empty">
      <h2>{title}</h2>
      <div>{children}</div>
    </div>
  );
}

/** Stands in for data that has not come. */
export function Pending({ error }: { error?: Error }) {
  if (error) return <Empty title="This could not be loaded">{error.message}</Empty>;
  return <p class="empty loading">Loading…</p>;
}

/** Figures under their names. Those with no value are left out. */
export function Facts({ facts }: { facts: Record<string, ComponentChildren> }) {
  const given = Object.entries(facts).filter(([, value]) => value != null);
  return (
    <dl class="facts">
      {given.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Content that scrolls within itself, by keyboard too. */
export function Scroller({ title, children }: Titled) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll it once it has focus
    <section class="scroller" aria-label={title} tabIndex={0}>
      {children}
    </section>
  );
}
