// Where a spec comes from: an example, a past job, or a file.
import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { get, type Query } from "../api/client";
import { useLoad, useResource } from "../api/resource";
import type { Example } from "../api/types";
import { href, MAX_SETTING_LENGTH, navigate, route } from "../app/router";
import { JobFinder } from "../jobs/JobFinder";
import { Thumbnail } from "../sketch/Sketch";
import { prettyJson, type Spec } from "../spec/json";
import { attempt } from "../ui/feedback";
import { DropZone, FileButton, readText } from "../ui/files";
import { formatBytes } from "../ui/format";
import { Card, PageHeader, Pending } from "../ui/Page";
import { isMesh } from "./useDraft";

/** The examples that have a picture of their run; build.mjs fills this in. */
declare const PICTURED: string[];

/** It tears within a second or two, which makes it the best first job. */
const FEATURED = "band-rupture";
const featuredFirst = (a: Example, b: Example) =>
  Number(b.name === FEATURED) - Number(a.name === FEATURED);

const startFrom = (query: Query) => navigate(route.value.path, query);

async function open(file: File): Promise<void> {
  if (isMesh(file))
    throw new Error("A mesh needs a job around it. Pick an example, then drop the mesh on it.");
  if (file.size > MAX_SETTING_LENGTH)
    throw new Error(
      `A spec of over ${formatBytes(MAX_SETTING_LENGTH)} is too long to edit here. Send it with ipd submit.`,
    );
  startFrom({ spec: (await readText(file)) || "{}" });
}

function Drawn({ name }: { name: string }) {
  const { data } = useResource<Spec>(`/examples/${encodeURIComponent(name)}`);
  return data ? <Thumbnail spec={data} /> : null;
}

function ExampleCard({ name, title, description, dimension }: Example) {
  return (
    <a class="card example" href={href(route.value.path, { example: name })}>
      <div class="picture">
        {PICTURED.includes(name) ? (
          <img src={`examples/${name}.jpg`} alt="" loading="lazy" />
        ) : (
          <Drawn name={name} />
        )}
      </div>
      <h3>
        {title || name} <span class="tag">{dimension}D</span>
      </h3>
      <p class="muted">{description}</p>
    </a>
  );
}

function Gallery({ title, children }: { title: string; children?: ComponentChildren }) {
  const { data, error } = useResource<{ examples: Example[] }>("/examples");
  const onFile = (file: File) => attempt(() => open(file));
  return (
    <DropZone hint="Drop a spec to open it" onFile={onFile}>
      <PageHeader
        title={title}
        detail="Start from an example, a past job, or a spec dropped on this page."
      >
        <FileButton label="Open a spec file" accept=".json,.jsonc,.txt" onFile={onFile} />
      </PageHeader>
      <div class="split start">
        <section class="gallery">
          <h2 class="unseen">Examples</h2>
          {data ? (
            [...data.examples].sort(featuredFirst).map((e) => <ExampleCard key={e.name} {...e} />)
          ) : (
            <Pending error={error} />
          )}
        </section>
        <div class="stack">
          {children}
          <Card title="From a past job">
            <JobFinder onPick={(job) => startFrom({ job: job.id })} />
          </Card>
        </div>
      </div>
    </DropZone>
  );
}

interface Props {
  title: string;
  edit(text: string): VNode;
  /** More ways to start. */
  children?: ComponentChildren;
}

function Source({ path, edit }: { path: string; edit: Props["edit"] }) {
  const { data, error } = useLoad(path, async (signal) =>
    prettyJson(await get<Spec>(path, signal)),
  );
  return data ? edit(data) : <Pending error={error} />;
}

/** The editor, for the spec that the URL names or holds; the gallery if it has none. */
export function SpecSource({ title, edit, children }: Props) {
  // Read once, since the editor itself goes on to rewrite the URL.
  const [{ spec, example, job }] = useState(route.peek().query);
  if (spec) return edit(spec);
  if (example) return <Source path={`/examples/${encodeURIComponent(example)}`} edit={edit} />;
  if (job) return <Source path={`/jobs/${Number(job)}/spec`} edit={edit} />;
  return <Gallery title={title}>{children}</Gallery>;
}
