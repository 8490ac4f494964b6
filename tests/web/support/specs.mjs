// Jobs that are small enough for a browser to wait for.
import { example } from "../../support/ipd.mjs";

function changed(name, change) {
  const spec = example(name);
  change(spec);
  return spec;
}

/** The band that tears, on a coarser grid. */
export const tearingBand = (name = "Tearing band", cells = 80) =>
  changed("band-rupture", (spec) => {
    Object.assign(spec, { name, output: { samples: 100, frames: 10 } });
    spec.domain.cells = cells;
  });

/** Writes rows steadily, and runs far longer than any test. */
export const endless = (name = "Endless") =>
  changed("soft-disc", (spec) => {
    Object.assign(spec, { name, time: { end: 1e5 }, output: { samples: 100_000, frames: 0 } });
    spec.domain.cells = 32;
  });

export const twistedBeam = () =>
  changed("torsion", (spec) => {
    Object.assign(spec, { time: { end: 0.02 }, output: { samples: 10, frames: 2 } });
    spec.domain.cells = 18;
  });

/** A unit square of still fluid around one body. */
export const around = (body, size = [1, 1]) => ({
  domain: { size, cells: 32 },
  fluid: { density: 1, viscosity: 0.01 },
  time: { end: 0.01 },
  bodies: [{ name: "body", material: { model: "neo_hookean", shear_modulus: 1 }, ...body }],
});

/** Runs a job however long it takes, where a test would give up. */
export async function runToEnd(server, spec) {
  const job = await server.submit(spec);
  await server.get(`/jobs/${job.id}/series?follow=true&columns=t`);
  return server.waitFor(job.id, "finished");
}
