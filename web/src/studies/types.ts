// What the server sends about studies, as schema/openapi.json describes it.
import type { Finding, State } from "../api/types";
import type { Json, JsonObject, Spec } from "../spec/json";

export type Vary = Record<string, Json[]>;

export interface StudyRequest {
  name?: string;
  description?: string;
  spec: Spec;
  vary: Vary;
}

export interface Case {
  job: number;
  values: JsonObject;
  state: State;
  progress: number;
  error: string | null;
}

export interface Study {
  id: number;
  name: string;
  description: string;
  owner: string;
  state: State;
  progress: number;
  counts: Record<State, number>;
  created_at: string;
  vary: Vary;
  jobs: number[];
  cases?: Case[];
}

export interface StudyCheck {
  count: number;
  estimate: { seconds: number; longest_seconds: number; disk_bytes: number; memory_bytes: number };
  warnings: Finding[];
}

export interface StudyTable {
  results: string[];
  rows: JsonObject[];
}

export interface Convergence {
  column: string;
  values: JsonObject;
  verdict: "converges" | "settled" | "not_converging" | "too_few";
  order: number | null;
  extrapolated: number | null;
  error: number | null;
  detail: string;
}

export interface StudyExample {
  name: string;
  title: string;
  description: string;
  vary: Vary;
  count: number;
}
