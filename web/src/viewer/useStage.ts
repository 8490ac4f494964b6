import type { RefObject } from "preact";
import { useEffect, useState } from "preact/hooks";
import { asList, asNumber, objects, type Spec, valueAt } from "../spec/json";
import { dimensionOf, domainOf, extent } from "../spec/vector";
import { useSize } from "../ui/hooks";
import { PlaneStage } from "./plane";
import type { Stage, World } from "./stage";

export function worldOf(spec: Spec): World {
  const domain = domainOf(spec) ?? { min: [0, 0, 0], max: [1, 1, 0] };
  const cells = valueAt(spec, ["domain", "cells"]);
  const cell = extent(domain)[0] / (asNumber(asList(cells)[0] ?? cells) ?? 1);
  const spacings = objects(spec.bodies).map((b) => asNumber(valueAt(b, ["lattice", "spacing"])));
  return { domain, spacing: cell * Math.max(0, ...spacings.map((spacing) => spacing ?? 0.5)) };
}

async function createStage(canvas: HTMLCanvasElement, spec: Spec): Promise<Stage> {
  if (dimensionOf(spec) === 2) return new PlaneStage(canvas, worldOf(spec));
  const { OrbitStage } = await import("./orbit");
  return new OrbitStage(canvas, worldOf(spec));
}

/** The 2D or 3D stage on a canvas, once it is ready. */
export function useStage(canvas: RefObject<HTMLCanvasElement>, spec: Spec) {
  const [state, setState] = useState<{ stage?: Stage; failure?: string }>({});
  useEffect(() => {
    if (!canvas.current) return;
    const made = createStage(canvas.current, spec).then(
      (stage) => ({ stage, failure: undefined }),
      (error: Error) => ({
        stage: undefined,
        failure: `The 3D view needs WebGL. ${error.message}`,
      }),
    );
    made.then(setState);
    return () => void made.then(({ stage }) => stage?.dispose());
  }, []);
  const size = useSize(canvas);
  useEffect(() => {
    if (size.width > 0) state.stage?.resize(size);
  }, [state, size]);
  return state;
}
