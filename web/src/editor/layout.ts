// The form, as data: which fields of a spec it shows, in what order, and with what words.
// What it leaves out stays in the spec untouched, and can be edited as JSON.
import { asObject, type JsonObject } from "../spec/json";
import { AXIS_NAMES } from "../spec/vector";

/** A point at this share of the way across the box, for the first values of something new. */
export interface Place {
  at(share: number): number[];
  length(share: number): number;
}

export type Maker = (place: Place, count: number) => JsonObject;

interface Placed {
  /** A dotted path from the enclosing control. */
  key: string;
  when?(parent: JsonObject, dimension: number): boolean;
}

export interface Entry extends Placed {
  kind: "value" | "text" | "tags" | "vector" | "json" | "axes" | "upload" | "word";
  label: string;
  /** What holds if it is left blank. */
  fallback?: string;
  words?: string[];
  /** The form's columns that it takes, of four. */
  span?: 3;
}

/** An object whose `tag` decides its other fields. */
export interface Variant extends Placed {
  kind: "variant";
  label: string;
  tag: string;
  /** What the tag is taken to be when the object is absent. */
  fallback?: string;
  cases: Record<string, { controls: Control[]; make?: Maker; only?: 2 | 3 }>;
}

export interface List extends Placed {
  kind: "list";
  noun: string;
  controls: Control[];
  make: Maker;
}

export type Control = Entry | Variant | List;

const entry =
  (kind: Entry["kind"], span?: Entry["span"]) =>
  (key: string, label: string, fallback?: string): Entry => ({ kind, span, key, label, fallback });
const [value, text, vector, json] = [
  entry("value"),
  entry("text"),
  entry("vector"),
  entry("json", 3),
];
const word = (key: string, label: string, ...words: string[]): Entry => ({
  kind: "word",
  key,
  label,
  words,
});

const GRADUAL = { type: "linear", time: 1 };
const timed = { controls: [value("time", "Ramp time")], make: () => ({ time: 1 }) };
const RAMP: Variant = {
  kind: "variant",
  key: "ramp",
  label: "Ramp",
  tag: "type",
  fallback: "none",
  cases: {
    none: { controls: [] },
    linear: timed,
    cubic: timed,
    sine: timed,
    table: {
      controls: [value("period", "Period", "no repeat"), json("points", "Points, as [t, value]")],
      // biome-ignore format: a table reads best on a line
      make: () => ({ points: [[0, 0], [1, 1]] }),
    },
  },
};

const SIDE_CASES: Variant["cases"] = {
  wall: { controls: [vector("velocity", "Velocity", "0")] },
  slip: { controls: [] },
  periodic: { controls: [] },
  pressure: { controls: [value("value", "Pressure"), RAMP], make: () => ({ value: 0 }) },
  inflow: {
    controls: [
      value("mean_speed", "Mean speed"),
      word("profile", "Profile", "uniform", "parabolic"),
      RAMP,
    ],
    make: () => ({ mean_speed: 1 }),
  },
};

const SIDES = AXIS_NAMES.flatMap((axis) =>
  ["min", "max"].map(
    (end): Variant => ({
      kind: "variant",
      key: `domain.boundaries.${axis}_${end}`,
      label: `${axis} ${end}`,
      tag: "type",
      fallback: "wall",
      cases: SIDE_CASES,
      when: (_, dimension) => axis !== "z" || dimension === 3,
    }),
  ),
);

const CORNERS = [vector("min", "Lower corner"), vector("max", "Upper corner")];
const RADIUS = value("radius", "Radius");
const makeBox = ({ at }: Place) => ({ min: at(0.4), max: at(0.6) });
const makePart = (place: Place) => ({ type: "box", ...makeBox(place) });
const PARTS: List = { kind: "list", key: "shapes", noun: "part", controls: [], make: makePart };
const combined = { controls: [PARTS], make: (place: Place) => ({ shapes: [makePart(place)] }) };

const SHAPE: Variant = {
  kind: "variant",
  key: "shape",
  label: "Shape",
  tag: "type",
  cases: {
    box: { controls: CORNERS, make: makeBox },
    ball: {
      controls: [RADIUS, vector("center", "Centre")],
      make: ({ at, length }) => ({ center: at(0.5), radius: length(0.1) }),
    },
    polygon: {
      controls: [json("vertices", "Vertices"), json("holes", "Holes", "none")],
      make: ({ at }) => ({ vertices: [at(0.4), [at(0.6)[0] ?? 0, at(0.4)[1] ?? 0], at(0.6)] }),
      only: 2,
    },
    cylinder: {
      controls: [RADIUS, vector("from", "From"), vector("to", "To")],
      make: ({ at, length }) => ({ from: at(0.35), to: at(0.65), radius: length(0.1) }),
      only: 3,
    },
    union: combined,
    difference: combined,
    file: {
      controls: [
        entry("upload")("file", "Mesh file"),
        value("scale", "Scale", "1"),
        vector("translate", "Translate", "0"),
      ],
    },
  },
};
// A part is a shape in its turn.
PARTS.controls.push({ ...SHAPE, key: "" });

const POISSON = value("numerical_poisson_ratio", "Numerical Poisson ratio", "0.4");
const SHEAR = value("shear_modulus", "Shear modulus");
const FIBERS: List = {
  kind: "list",
  key: "fibers",
  noun: "fibre family",
  controls: [
    value("k1", "k1"),
    value("k2", "k2"),
    value("dispersion", "Dispersion", "0"),
    json("direction", "Direction"),
  ],
  make: ({ at }) => ({ direction: at(0).map((_, axis) => Number(axis === 1)), k1: 100, k2: 1 }),
};

const MATERIAL: Variant = {
  kind: "variant",
  key: "material",
  label: "Material",
  tag: "model",
  cases: {
    neo_hookean: { controls: [SHEAR, POISSON, FIBERS], make: () => ({ shear_modulus: 200 }) },
    mooney_rivlin: {
      controls: [value("c1", "c1"), value("c2", "c2"), POISSON, FIBERS],
      make: () => ({ c1: 50, c2: 50 }),
    },
    saint_venant_kirchhoff: {
      controls: [SHEAR, value("poisson_ratio", "Poisson ratio"), FIBERS],
      make: () => ({ shear_modulus: 200, poisson_ratio: 0.4 }),
    },
  },
};

const isBox = ({ region }: JsonObject) => !asObject(region).group && !asObject(region).shape;
const REGION: Entry[] = [
  ...CORNERS.map((corner) => ({ ...corner, key: `region.${corner.key}`, when: isBox })),
  { ...json("region", "Region"), when: (parent) => !isBox(parent) },
];
const MOTION: Variant = {
  kind: "variant",
  key: "motion",
  label: "Motion",
  tag: "type",
  fallback: "at_rest",
  cases: {
    at_rest: { controls: [] },
    translation: {
      controls: [vector("by", "By"), RAMP],
      make: ({ at, length }) => ({ by: at(0).map(() => length(0.1)), ramp: GRADUAL }),
    },
    rotation: {
      controls: [
        value("degrees", "Degrees"),
        vector("center", "Centre"),
        { ...vector("axis", "Axis"), when: (_, dimension) => dimension === 3 },
        RAMP,
      ],
      make: ({ at }) => ({ degrees: 90, center: at(0.5), ramp: GRADUAL }),
    },
  },
};

const STRETCH = value("failure.critical_stretch", "Critical stretch", "never fails");

export const makeBody: Maker = (place, count) => ({
  name: `body${count}`,
  shape: makePart(place),
  material: { model: "neo_hookean", shear_modulus: 200 },
});

const BODY: Control[] = [
  text("name", "Body name"),
  STRETCH,
  value("failure.softening_from", "Softens from", "no softening"),
  value("horizon", "Horizon, in spacings", "2.015"),
  value("lattice.spacing", "Spacing, in cells", "0.5"),
  value("damping", "Damping", "0"),
  MATERIAL,
  SHAPE,
  {
    kind: "list",
    key: "constraints",
    noun: "constraint",
    controls: [
      ...REGION,
      entry("axes")("axes", "Holds"),
      value("stiffness", "Stiffness", "1"),
      MOTION,
    ],
    make: ({ at }) => ({ region: { min: at(0.4), max: at(0.5) } }),
  },
  {
    kind: "list",
    key: "loads",
    noun: "load",
    controls: [...REGION, vector("traction", "Traction"), RAMP],
    make: ({ at }) => ({
      region: { min: [...at(0.6).slice(0, 1), ...at(0.4).slice(1)], max: at(0.6) },
      traction: at(0).map((_, axis) => Number(axis === 0)),
    }),
  },
  {
    kind: "list",
    key: "cracks",
    noun: "crack",
    controls: [json("vertices", "Vertices")],
    make: ({ at }) => ({ vertices: [at(0.5), at(0.6)] }),
  },
  {
    kind: "list",
    key: "regions",
    noun: "region",
    controls: [
      ...REGION,
      { ...STRETCH, fallback: "the body's" },
      json("material", "Material", "the body's"),
    ],
    make: (place) => ({ region: makeBox(place) }),
  },
];

export const SECTIONS: Record<string, Control[]> = {
  Run: [
    entry("text", 3)("name", "Name"),
    entry("tags")("tags", "Tags", "none"),
    value("domain.cells", "Cells along x"),
    value("time.end", "End time"),
    value("fluid.density", "Fluid density"),
    value("fluid.viscosity", "Dynamic viscosity"),
  ],
  Bodies: [{ kind: "list", key: "bodies", noun: "body", controls: BODY, make: makeBody }],
  "Box and sides": [
    vector("domain.size", "Size"),
    vector("domain.origin", "Origin", "0"),
    ...SIDES,
  ],
  Probes: [
    {
      kind: "list",
      key: "probes",
      noun: "probe",
      controls: [
        text("name", "Probe name"),
        vector("at", "At"),
        word("fluid", "Reads the flow", "false", "true"),
      ],
      make: ({ at }, count) => ({ name: `probe${count}`, at: at(0.5) }),
    },
  ],
  "Output and resources": [
    value("output.samples", "Rows", "1000"),
    value("output.frames", "Frames", "50"),
    value("time.step", "Time step", "automatic"),
    word("coupling.kernel", "Kernel", "ib4", "cbs32", "cbs43"),
    value("resources.threads", "Threads", "automatic"),
    value("resources.time_limit", "Time limit, seconds", "none"),
  ],
};
