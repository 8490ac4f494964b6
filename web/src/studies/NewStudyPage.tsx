// The job editor, with values to vary above it and the cost of all the jobs beside it.
import { useState } from "preact/hooks";
import { useResource } from "../api/resource";
import type { Check } from "../api/types";
import { href, route, useKeptInUrl } from "../app/router";
import { SpecSource } from "../editor/Gallery";
import { Launch } from "../editor/Launch";
import { useCheck } from "../editor/useCheck";
import { useDraft } from "../editor/useDraft";
import { Workbench } from "../editor/Workbench";
import { asList, asText, parseValue, prettyJson } from "../spec/json";
import { formatBytes, formatCount, formatDuration, plural } from "../ui/format";
import { Card, Facts, PageHeader, Pending } from "../ui/Page";
import { describeVary } from "./parts";
import type { StudyCheck, StudyExample, StudyRequest } from "./types";
import { readValues, refinement, showValues, VaryEditor, type VaryRow } from "./VaryEditor";

function Cost({ check }: { check?: StudyCheck }) {
  const figure = (key: keyof StudyCheck["estimate"], format: (value: number) => string) =>
    check ? format(check.estimate[key]) : "–";
  return (
    <Facts
      facts={{
        Jobs: check ? formatCount(check.count) : "–",
        "Time, one core": figure("seconds", formatDuration),
        "Longest job": figure("longest_seconds", formatDuration),
        "Most memory": figure("memory_bytes", formatBytes),
        Disk: figure("disk_bytes", formatBytes),
      }}
    />
  );
}

/** The rows in the URL if it has any, or else those of the study that this one starts from. */
function firstRows(linked: string | undefined, from?: StudyRequest): VaryRow[] | undefined {
  if (!linked)
    return from && Object.entries(from.vary).map(([path, list]) => [path, showValues(list)]);
  return asList(parseValue(linked)).map((row) => [asText(asList(row)[0]), asText(asList(row)[1])]);
}

function StudyEditor({ initial, from }: { initial: string; from?: StudyRequest }) {
  const draft = useDraft(initial);
  const { query } = route.peek();
  const [name, setName] = useState(query.name ?? from?.name ?? "");
  const [rows, setRows] = useState(firstRows(query.vary, from) ?? [refinement(draft.spec)]);
  useKeptInUrl("name", name);
  useKeptInUrl("vary", JSON.stringify(rows));

  // The spec goes as it was typed, from the first line on, so that a fault's line is the editor's.
  const varied = rows
    .filter(([path]) => path)
    .map(([path, values]) => [path, readValues(values)] as const);
  const about = {
    ...(name && { name }),
    ...(from?.description && { description: from.description }),
  };
  const vary = varied.map((entry) => entry.map((part) => JSON.stringify(part)).join(":"));
  const rest = Object.entries(about).map(([key, value]) => `,"${key}":${JSON.stringify(value)}`);
  const text = `{"spec":${draft.text}\n,"vary":{${vary}}${rest.join("")}}`;

  const base = useCheck<Check>("/check?preview=true", draft.text);
  const verdict = useCheck<StudyCheck>("/studies/check", text);
  const inSpec = verdict.notes.filter(({ pointer, line }) => line || /^\/spec(\/|$)/.test(pointer));
  const notes = inSpec.map((note) => ({ ...note, pointer: note.pointer.slice("/spec".length) }));
  const lead = (
    <VaryEditor
      {...{ name, rows }}
      spec={base.result?.spec ?? draft.spec}
      notes={verdict.notes.filter((note) => !inSpec.includes(note))}
      onName={setName}
      onRows={setRows}
    />
  );
  const body = { ...about, vary: Object.fromEntries(varied), spec: draft.spec };
  return (
    <>
      <PageHeader title="New study" detail="A job runs for every combination of the values." />
      <Workbench draft={draft} verdict={{ ...base, notes }} lead={lead}>
        <Launch path="/studies" text={text} body={body} verdict={verdict} label="Run study">
          <Cost check={verdict.result} />
        </Launch>
      </Workbench>
    </>
  );
}

function FromRequest({ path }: { path: string }) {
  const { data, error } = useResource<StudyRequest>(path);
  if (!data) return <Pending error={error} />;
  return <StudyEditor initial={route.peek().query.spec ?? prettyJson(data.spec)} from={data} />;
}

function ExampleStudies() {
  const { data } = useResource<{ examples: StudyExample[] }>("/study-examples");
  if (!data?.examples.length) return null;
  return (
    <Card title="From an example study">
      <div class="finder">
        {data.examples.map(({ name, title, description, vary, count }) => (
          <a
            key={name}
            class="pick plain"
            href={href("/studies/new", { template: name })}
            title={description}
          >
            <span class="clipped">
              {title || name}
              <small class="clipped muted">{describeVary(vary)}</small>
            </span>
            <span class="tag">{plural(count, "job")}</span>
          </a>
        ))}
      </div>
    </Card>
  );
}

export function NewStudyPage() {
  const { study, template } = route.peek().query;
  if (study) return <FromRequest path={`/studies/${Number(study)}/request`} />;
  if (template) return <FromRequest path={`/study-examples/${encodeURIComponent(template)}`} />;
  return (
    <SpecSource title="New study" edit={(text) => <StudyEditor initial={text} />}>
      <ExampleStudies />
    </SpecSource>
  );
}
