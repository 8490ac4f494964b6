import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { ROOT, scratch } from "../../support/ipd.mjs";

/** The exports of some of the dashboard's TypeScript modules, for tests that need no browser. */
export async function importSources(...names) {
  const outfile = join(scratch(), "sources.mjs");
  const contents = names.map((name) => `export * from "./${name}";`).join("\n");
  const stdin = { contents, resolveDir: join(ROOT, "web/src") };
  await build({ stdin, outfile, bundle: true, format: "esm" });
  return import(pathToFileURL(outfile));
}
