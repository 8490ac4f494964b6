import { status } from "../api/events";
import { formatBytes, formatCount } from "../ui/format";

function Gauge(props: { label: string; figure: string; rest: string; share: number }) {
  return (
    <div class="card gauge">
      <span class="muted">{props.label}</span>
      <p>
        <strong>{props.figure}</strong> <span class="muted">{props.rest}</span>
      </p>
      <progress value={props.share || 0} aria-label={props.label} />
    </div>
  );
}

/** How busy the machine is. */
export function Machine() {
  if (!status.value) return <div class="gauges" />;
  const { cores, memory_bytes: memory, disk, jobs } = status.value;
  return (
    <div class="gauges">
      <Gauge
        label="Jobs"
        figure={`${formatCount(jobs.running)} running`}
        rest={`${formatCount(jobs.queued)} queued`}
        share={jobs.running / (jobs.running + jobs.queued)}
      />
      <Gauge
        label="Cores"
        figure={`${cores.used} busy`}
        rest={`of ${cores.total}`}
        share={cores.used / cores.total}
      />
      <Gauge
        label="Memory"
        figure={formatBytes(memory.used)}
        rest={`of ${formatBytes(memory.total)}`}
        share={memory.used / memory.total}
      />
      <Gauge
        label="Disk"
        figure={`${formatBytes(disk.free_bytes)} free`}
        rest={`of ${formatBytes(disk.total_bytes)}`}
        share={1 - disk.free_bytes / disk.total_bytes}
      />
    </div>
  );
}
