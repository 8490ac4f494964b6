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

/** Bundles some entry points, and gives its inputs and a way to find an output's hashed name. */
async function bundle(options) {
  const { metafile } = await build({
    absWorkingDir: web,
    entryNames: "[name]-[hash]",
    target: ["chrome111", "firefox121", "safari16.4"],
    bundle: true,
    minify: true,
    legalComments: "none",
    metafile: true,
    logLevel: "warning",
    outdir,
    ...options,
  });
  const outputs = Object.keys(metafile.outputs).map((path) => basename(path));
  const hashed = (name) => outputs.find((output) => output.startsWith(`${name}-`));
  return { inputs: Object.keys(metafile.inputs), hashed };
}

await rm(outdir, { recursive: true, force: true });
const pictures = await readdir(join(web, "static/examples"));
const worker = await bundle({ entryPoints: ["src/viewer/decoder.ts"] });
const app = await bundle({
  entryPoints: { app: "src/main.tsx", style: "src/styles/index.css" },
  define: {
    DECODER: JSON.stringify(worker.hashed("decoder")),
    PICTURED: JSON.stringify(pictures.map((name) => basename(name, ".jpg"))),
  },
  loader: { ".woff2": "file" },
  format: "esm",
  splitting: true,
});

await cp(join(web, "static"), outdir, { recursive: true });
await writeFile(join(outdir, "licences.txt"), await licences([...app.inputs, ...worker.inputs]));

// The page comes last, since make takes it as the sign of a whole build.
const page = await readFile(join(web, "index.html"), "utf8");
const linked = page.replace(/\b(app|style)\.(?:js|css)/g, (_, name) => app.hashed(name));
await writeFile(join(outdir, "index.html"), linked);
