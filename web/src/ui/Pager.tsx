import { useRef } from "preact/hooks";
import { route, setQuery } from "../app/router";
import { Button } from "./Icon";

/** Steps through a list by its cursors. The API pages forward only, so the way back is kept here. */
export function Pager({ next }: { next?: string | null }) {
  const { cursor } = route.value.query;
  const before = useRef(new Map<string | undefined, string | undefined>()).current;
  if (!cursor && !next) return null;
  if (next && next !== cursor) before.set(next, cursor);
  const go = (to?: string | null) => {
    setQuery({ cursor: to });
    scrollTo(0, 0);
  };
  return (
    <nav class="toolbar pager" aria-label="Pages">
      <Button icon="left" label="Newer" disabled={!cursor} onClick={() => go(before.get(cursor))} />
      <Button icon="right" label="Older" disabled={!next} onClick={() => go(next)} />
    </nav>
  );
}
