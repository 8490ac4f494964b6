import { tokenize } from "./tokens";

/** Longer text is left plain, so that typing in it stays quick. */
const MAX_COLORED = 40_000;

export function Highlighted({ text }: { text: string }) {
  if (text.length > MAX_COLORED) return <>{text}</>;
  const plain = (kind: string) => kind === "space" || kind === "mark";
  return (
    <>
      {tokenize(text).map((token) =>
        plain(token.kind) ? token.text : <span class={`json-${token.kind}`}>{token.text}</span>,
      )}
    </>
  );
}
