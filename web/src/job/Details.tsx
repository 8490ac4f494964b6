// A job's figures, spec and log.
import { useEffect, useState } from "preact/hooks";
import { request } from "../api/client";
import { useLoad } from "../api/resource";
import type { Job } from "../api/types";
import { progressMark } from "../charts/useSeries";
import { Sketch } from "../sketch/Sketch";
import { Highlighted } from "../spec/Highlighted";
import { prettyJson, type Spec } from "../spec/json";
import { asOptions, Segments } from "../ui/controls";
import { formatBytes, formatCount, formatNumber } from "../ui/format";
import { Card, Facts, Scroller } from "../ui/Page";

function Log({ job }: { job: Job }) {
  const log = useLoad(job.id, async (signal) =>
    (await request(`/jobs/${job.id}/log`, { signal })).text(),
  );
  useEffect(() => void log.refresh(), [progressMark(job)]);
  return (
    <Scroller title="Log">
      <pre>{log.error?.message ?? (log.data || "Nothing has been logged.")}</pre>
    </Scroller>
  );
}

function Figures({ job, firstBreak }: { job: Job; firstBreak?: number }) {
  const { cells, points, bonds, memory_bytes } = job.estimate;
  const fragments = job.summary?.bodies?.reduce((sum, body) => sum + body.fragments, 0);
  return (
    <Facts
      facts={{
        "Time reached": formatNumber(job.time),
        Steps: formatCount(job.steps),
        "First break": firstBreak && `t = ${formatNumber(firstBreak)}`,
        Fragments: firstBreak && fragments,
        Cells: formatCount(cells),
        Points: formatCount(points),
        Bonds: formatCount(bonds),
        Threads: job.threads,
        Memory: formatBytes(memory_bytes),
      }}
    />
  );
}

export function Details({ job, spec, firstBreak }: { job: Job; spec: Spec; firstBreak?: number }) {
  const [tab, setTab] = useState("Summary");
  const tabs = asOptions(["Summary", "Set-up", "Spec", "Log"]);
  return (
    <Card
      title="Details"
      tools={<Segments label="Details" value={tab} options={tabs} onChange={setTab} />}
    >
      {tab === "Summary" && job.description && <p class="padded muted">{job.description}</p>}
      {tab === "Summary" && <Figures job={job} firstBreak={firstBreak} />}
      {tab === "Set-up" && <Sketch spec={spec} />}
      {tab === "Spec" && (
        <Scroller title="Spec">
          <pre>
            <Highlighted text={prettyJson(spec)} />
          </pre>
        </Scroller>
      )}
      {tab === "Log" && <Log job={job} />}
    </Card>
  );
}
