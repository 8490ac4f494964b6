// The last steps for a job or a study: its cost, the button, and the same request for curl.
import type { ComponentChildren } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { apiUrl, post, session } from "../api/client";
import { navigate } from "../app/router";
import { type Json, prettyJson } from "../spec/json";
import { attempt, toast } from "../ui/feedback";
import { plural } from "../ui/format";
import { Button, Icon } from "../ui/Icon";
import { Scroller } from "../ui/Page";
import type { Verdict } from "./useCheck";

export function curlCommand(path: string, body: Json): string {
  const token = session.value?.tokens ? ' -H "Authorization: Bearer $IPD_TOKEN"' : "";
  return `curl${token} --data-binary @- '${apiUrl(path)}' <<'JSON'\n${prettyJson(body)}\nJSON`;
}

function Curl({ command }: { command: string }) {
  const code = useRef<HTMLPreElement>(null);
  async function copy() {
    // The clipboard is closed to pages that come over plain HTTP from another machine.
    if (code.current) getSelection()?.selectAllChildren(code.current);
    await navigator.clipboard?.writeText(command);
    toast(navigator.clipboard ? "Copied." : "Selected: press Ctrl+C to copy.");
  }
  return (
    <details class="curl">
      <summary>The same with curl</summary>
      <Scroller title="The curl command">
        <pre ref={code}>{command}</pre>
      </Scroller>
      <Button icon="copy" label="Copy" onClick={() => attempt(copy)} />
    </details>
  );
}

function showFirstFault(): void {
  const note = document.querySelector<HTMLElement>(".notes .fault");
  note?.closest("details")?.setAttribute("open", "");
  note?.focus({ preventScroll: true });
  note?.scrollIntoView({ block: "center" });
}

function Readiness({ verdict: { notes, stale } }: { verdict: Verdict<unknown> }) {
  const faults = notes.filter((note) => note.kind === "fault").length;
  if (faults > 0)
    return (
      <button type="button" class="readiness fault" onClick={showFirstFault}>
        <Icon name="alert" /> {plural(faults, "fault")} to mend
      </button>
    );
  if (stale) return <span class="readiness muted">Checking…</span>;
  return (
    <span class={`readiness ${notes.length > 0 ? "warning" : "good"}`}>
      <Icon name="check" /> Ready{notes.length > 0 && `, with ${plural(notes.length, "warning")}`}
    </span>
  );
}

interface Props {
  /** The collection to post to, which is also where its pages are. */
  path: "/jobs" | "/studies";
  text: string;
  body: Json;
  verdict: Verdict<unknown>;
  label: string;
  /** Another way on, beside the button. */
  alternative?: ComponentChildren;
  children: ComponentChildren;
}

export function Launch({ path, text, body, verdict, label, alternative, children }: Props) {
  const [sending, setSending] = useState(false);
  // If a reply is lost and the user tries again, the server knows the request and queues it once.
  const key = useMemo(() => crypto.getRandomValues(new Uint32Array(4)).join("-"), [text]);
  async function submit() {
    setSending(true);
    await attempt(async () => {
      const { id } = await post<{ id: number }>(path, text, {
        headers: { "Idempotency-Key": key },
      });
      navigate(`${path}/${id}`);
    });
    setSending(false);
  }
  return (
    <section class="card launch" aria-label="Cost and launch">
      <div class={verdict.stale ? "stale" : undefined}>{children}</div>
      <div class="toolbar">
        <div role="status">
          <Readiness verdict={verdict} />
        </div>
        {alternative}
        <Button
          primary
          icon="play"
          label={label}
          disabled={sending || !verdict.result}
          onClick={submit}
        />
      </div>
      <Curl command={curlCommand(path, body)} />
    </section>
  );
}
