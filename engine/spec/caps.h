/* How much a spec may hold. docs/spec.md and schema/job.schema.json state the same figures. */
#ifndef IPD_SPEC_CAPS_H
#define IPD_SPEC_CAPS_H

enum {
    MAX_SPEC_BYTES = 8 << 20,
    MAX_NESTING = 32,
    MAX_VALUES = 200000,

    MAX_BODIES = 1000,
    MAX_PROBES = 1000,
    MAX_ENTRIES =
        1000,        /* of any other list of objects: constraints, loads, cracks, holes, shapes */
    MAX_ZONES = 255, /* a point's zone is a byte */
    MAX_VERTICES = 10000,
    MAX_TABLE_POINTS = 50000,
    MAX_TAGS = 100,
    MAX_FILES = 1000,

    /* In characters. */
    MAX_NAME = 100,
    MAX_TITLE = 1000,
    MAX_DESCRIPTION = 100000,
    MAX_PATH = 1000,
    MAX_UPLOAD_ID = 128,

    MAX_HORIZON = 10,
    MAX_SAMPLES = 1000000000,
    MAX_FRAMES = 1000000,
    MAX_THREADS = 4096,
    MAX_TIME_LIMIT = 1000000000, /* seconds */
    MIN_CELLS = 2,
    MAX_CELLS = 1000000000,
};

/* Any product of ten numbers between these is still a normal double. */
#define LARGEST_NUMBER 1e30
#define SMALLEST_NUMBER 1e-30

/* With many more steps, adding one to the time would no longer change it. */
#define MAX_STEPS 1e14

/* Lengths that differ by less than this fraction of a cell are taken to be equal. */
#define CELL_TOLERANCE 1e-6

#endif
