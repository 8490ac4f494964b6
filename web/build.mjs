// Bundles the dashboard into the folder given as the argument. The 3D view is a chunk of its own,
// which the browser fetches when it first meets a 3D job.
import { cp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const web = fileURLToPath(new URL(".", import.meta.url));
const outdir = resolve(process.argv[2]);

/** The licence of each package that the bundle draws on. */
async function licences(inputs) {
  const folders = inputs.map((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0]);
  const texts = [...new Set(folders.filter(Boolean))].sort().map(async (folder) => {
    const text = await readFile(join(web, folder, "LICENSE"), "utf8");
    return `== ${folder.split("node_modules/").pop()} ==\n\n${text}`;
  });
  return (await Promise.all(texts)).join("\n");
}

const pictures = await readdir(join(web, "static/examples")).catch(() => []);

await rm(outdir, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: web,
  entryPoints: { app: "src/main.tsx", style: "src/styles/index.css" },
  entryNames: "[name]-[hash]",
  define: { PICTURED: JSON.stringify(pictures.map((name) => basename(name, ".jpg"))) },
  loader: { ".woff2": "file" },
  target: ["chrome111", "firefox121", "safari16.4"],
  format: "esm",
  bundle: true,
  splitting: true,
  minify: true,
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
  outdir,
});

await cp(join(web, "static"), outdir, { recursive: true });
await writeFile(join(outdir, "licences.txt"), await licences(Object.keys(metafile.inputs)));

// The page comes last, since make takes it as the sign of a whole build.
const outputs = Object.keys(metafile.outputs).map((path) => basename(path));
const hashed = (_, name) => outputs.find((output) => output.startsWith(`${name}-`));
const page = await readFile(join(web, "index.html"), "utf8");
await writeFile(join(outdir, "index.html"), page.replace(/\b(app|style)\.(?:js|css)/g, hashed));
