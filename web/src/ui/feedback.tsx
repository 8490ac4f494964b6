// Brief messages, and the question that comes before anything is destroyed.
import { signal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";

const TOAST_MS = 7000;

interface Question {
  subject: string;
  lost: string;
  action(): Promise<unknown>;
}

const message = signal<string | undefined>(undefined);
const question = signal<Question | undefined>(undefined);
let timer: number | undefined;

export function toast(text: string): void {
  message.value = text;
  clearTimeout(timer);
  timer = setTimeout(() => {
    message.value = undefined;
  }, TOAST_MS);
}

/** Runs what the user asked for, and says why if it fails. */
export async function attempt(action: () => Promise<unknown>): Promise<void> {
  await action().catch((error: Error) => toast(error.message));
}

export function confirmDeletion(subject: string, lost: string, action: Question["action"]): void {
  question.value = { subject, lost, action };
}

function Confirmation({ subject, lost, action }: Question) {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  const forget = () => {
    question.value = undefined;
  };
  return (
    <dialog ref={dialog} class="card" aria-labelledby="question" onClose={forget}>
      <h2 id="question">Delete {subject}?</h2>
      <p>{lost} will be gone for good.</p>
      <form method="dialog" class="actions">
        <button type="submit" class="button">
          Keep
        </button>
        <button type="submit" class="button danger" onClick={() => attempt(action)}>
          Delete
        </button>
      </form>
    </dialog>
  );
}

export function Feedback() {
  return (
    <>
      <div role="status">{message.value && <p class="toast">{message.value}</p>}</div>
      {question.value && <Confirmation {...question.value} />}
    </>
  );
}
