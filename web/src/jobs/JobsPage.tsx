// The queue and the history.
import { useState } from "preact/hooks";
import { type Query, session } from "../api/client";
import { status } from "../api/events";
import { STATES } from "../api/types";
import { href, navigate, route, setQuery, toggled } from "../app/router";
import { type Option, SearchBox, Segments, Toggle } from "../ui/controls";
import { formatCount, humanize } from "../ui/format";
import { useSettled } from "../ui/hooks";
import { Button } from "../ui/Icon";
import { Empty, PageHeader, Pending } from "../ui/Page";
import { Pager } from "../ui/Pager";
import { JobTable } from "./JobTable";
import { Machine } from "./Machine";
import { useJobList } from "./useJobList";

const PAGE_SIZE = 50;

const setFilter = (changes: Query) => setQuery({ ...changes, cursor: undefined });

function Filters() {
  const { q = "", state = "", owner, tag } = route.value.query;
  const user = session.value;
  const states = STATES.map((name): Option => {
    const count = status.value?.jobs[name];
    return [name, count ? `${humanize(name)} ${formatCount(count)}` : humanize(name)];
  });
  const chip = (key: string, value?: string) =>
    value && (
      <Button icon="close" label={`${key}: ${value}`} onClick={() => setFilter({ [key]: "" })} />
    );
  return (
    <div class="toolbar">
      <SearchBox label="Search jobs" value={q} onChange={(text) => setFilter({ q: text })} />
      <Segments
        label="State"
        value={state}
        options={[["", "All"], ...states]}
        onChange={(chosen) => setFilter({ state: chosen })}
      />
      {user?.tokens && (
        <Toggle
          label="Mine"
          checked={owner === user.owner}
          onChange={(mine) => setFilter({ owner: mine ? user.owner : "" })}
        />
      )}
      {chip("owner", owner)}
      {chip("tag", tag)}
    </div>
  );
}

export function JobsPage() {
  const { q, state, owner, tag, cursor } = route.value.query;
  const list = useJobList({ q: useSettled(q, 120), state, owner, tag, cursor, limit: PAGE_SIZE });
  const [selected, setSelected] = useState<number[]>([]);
  const jobs = list.data?.jobs;
  const filtered = q || state || owner || tag || cursor;
  return (
    <>
      <PageHeader title="Jobs">
        <Button
          icon="chart"
          label={selected.length > 0 ? `Compare ${selected.length} selected` : "Compare selected"}
          disabled={selected.length === 0}
          onClick={() => navigate("/compare", { jobs: selected.join() })}
        />
      </PageHeader>
      <Machine />
      <div class="card">
        <Filters />
        {!jobs && <Pending error={list.error} />}
        {!!jobs?.length && (
          <JobTable
            jobs={jobs}
            selected={selected}
            onToggle={(id) => setSelected(toggled(selected, id))}
          />
        )}
        {jobs?.length === 0 && filtered && <Empty title="No job matches" />}
        {jobs?.length === 0 && !filtered && (
          <Empty title="No jobs yet">
            <p>Pick an example, change what you like, and watch it run.</p>
            <a class="button primary" href={href("/new")}>
              Start from an example
            </a>
          </Empty>
        )}
        <Pager next={list.data?.next} />
      </div>
    </>
  );
}
