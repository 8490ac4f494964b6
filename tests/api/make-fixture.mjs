// Usage: node tests/api/make-fixture.mjs RELEASE
//
// Saves a small data folder, as this build writes it, to fixtures/data-RELEASE. Run it once for each
// release that changes a stored format. data.test.mjs opens every such folder.
import { createHash } from "node:crypto";
import { join } from "node:path";
import { ipd } from "../support/ipd.mjs";
import { startServer } from "../support/server.mjs";
import { band, execute, FIXTURE_TOKEN, FIXTURES, occupy } from "./support.mjs";

const target = join(FIXTURES, `data-${process.argv[2]}`);

// Job 1 is finished, job 2 is interrupted, and job 3 is paused before its start.
const server = await startServer();
server.token = await server.addToken("keeper");
await server.run(band({ tags: ["old"], samples: 4, frames: 1 }));
await occupy(server, { samples: 1e4, frames: 0 });
await server.post(`/jobs/${(await server.submit(band())).id}/pause`);
await server.stop();

const { status, stderr } = await ipd(["backup", target, "--data", server.data]);
if (status !== 0) throw new Error(stderr);
const hash = createHash("sha256").update(FIXTURE_TOKEN).digest("hex");
await execute("sqlite3", join(target, "ipd.db"), `UPDATE tokens SET hash = '${hash}'`, "VACUUM");
await execute("find", target, "-name", "log.txt", "-delete"); // Logs hold this machine's paths.
