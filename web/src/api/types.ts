// What the server sends, as schema/openapi.json describes it.
import type { Spec } from "../spec/json";

export const STATES = ["running", "queued", "paused", "finished", "failed", "cancelled"] as const;
export type State = (typeof STATES)[number];

export interface Finding {
  pointer: string;
  detail: string;
  line?: number;
}

export interface Estimate {
  dimension: number;
  threads: number;
  cells: number;
  points: number;
  bonds: number;
  steps: number;
  memory_bytes: number;
  disk_bytes: number;
  seconds: number;
}

export interface Summary {
  cause?: string;
  wall_seconds?: number;
  warnings?: Finding[];
  bodies?: { name: string; first_break_time: number | null; fragments: number }[];
}

export interface Progress {
  id: number;
  progress: number;
  eta_seconds: number | null;
  time: number;
  steps: number;
}

export interface Job extends Progress {
  name: string;
  description: string;
  tags: string[];
  owner: string;
  state: State;
  study: number | null;
  queue_position: number | null;
  threads: number;
  created_at: string;
  started_at: string | null;
  finished_at: string | null;
  estimate: Estimate;
  warnings: Finding[];
  summary: Summary | null;
  error: string | null;
  note: string | null;
}

export interface JobList {
  jobs: Job[];
  next: string | null;
}

export interface Status {
  version: string;
  cores: { total: number; used: number };
  memory_bytes: { total: number; used: number };
  disk: { total_bytes: number; free_bytes: number; full: boolean };
  jobs: Record<State, number>;
  queue: number[];
}

export interface Session {
  owner: string;
  admin: boolean;
  tokens: boolean;
}

export interface PreviewBody {
  name: string;
  spacing: number;
  positions: number[];
  held?: number[];
  loaded?: number[];
}

export interface Check {
  spec: Spec;
  estimate: Estimate;
  warnings: Finding[];
  preview?: { bodies: PreviewBody[] };
}

export interface Example {
  name: string;
  title: string;
  description: string;
  dimension: number;
}

export interface FrameEntry {
  index: number;
  time: number;
  points: string | null;
}

export interface FrameList {
  frames: FrameEntry[];
  expired: boolean;
}
