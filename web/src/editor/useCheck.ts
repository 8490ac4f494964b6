import { post } from "../api/client";
import { ApiError } from "../api/problem";
import { useLoad } from "../api/resource";
import type { Finding } from "../api/types";
import { useSettled } from "../ui/hooks";
import type { Note } from "./model";

const TYPING_PAUSE_MS = 250;

export interface Verdict<T> {
  /** What the server made of it, unless it refused. */
  result?: T;
  notes: Note[];
  /** The verdict is on an earlier text. */
  stale: boolean;
}

const noted = (kind: Note["kind"], findings: Finding[] = []): Note[] =>
  findings.map((finding) => ({ ...finding, kind }));

/** The server's verdict on a text as it is typed. The dashboard has no rules of its own. */
export function useCheck<T extends { warnings?: Finding[] }>(
  path: string,
  text: string,
): Verdict<T> {
  const body = useSettled(text, TYPING_PAUSE_MS);
  const { data } = useLoad(body, async (signal) => {
    try {
      const result = await post<T>(path, body, { signal });
      return { body, result, notes: noted("warning", result.warnings) };
    } catch (error) {
      if (!(error instanceof ApiError) || error.passing) throw error;
      const { errors = [{ pointer: "", detail: error.message }], warnings } = error.problem;
      return { body, notes: [...noted("fault", errors), ...noted("warning", warnings)] };
    }
  });
  return { result: data?.result, notes: data?.notes ?? [], stale: data?.body !== text };
}
