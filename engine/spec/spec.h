/* A checked job, as plain data with every default filled in.
 *
 * Vectors have three components, and the third is 0 in 2D. Lengths are in the user's units unless a
 * comment says otherwise. */
#ifndef IPD_SPEC_SPEC_H
#define IPD_SPEC_SPEC_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

typedef enum { RAMP_NONE, RAMP_LINEAR, RAMP_CUBIC, RAMP_SINE, RAMP_TABLE } RampType;

typedef struct {
    RampType type;
    double time;
    size_t point_count; /* of a table: {t, value}, with t rising */
    double (*points)[2];
    double period; /* of a table; 0 if it does not repeat */
} Ramp;

typedef enum { SIDE_WALL, SIDE_SLIP, SIDE_PERIODIC, SIDE_PRESSURE, SIDE_INFLOW } SideType;
typedef enum { PROFILE_UNIFORM, PROFILE_PARABOLIC } InflowProfile;

typedef struct {
    SideType type;
    double velocity[3]; /* of a wall, in its own plane */
    double pressure;
    double mean_speed; /* of an inflow, into the box */
    InflowProfile profile;
    Ramp ramp; /* scales whichever of the three applies */
} Side;

typedef struct {
    int dim;
    int cells[3];   /* 1 along z in 2D */
    double spacing; /* h */
    double origin[3], size[3];
    Side sides[3][2]; /* by axis: lower, upper */
} Domain;

typedef struct {
    size_t count;
    double (*vertices)[3];
} Outline;

typedef enum {
    SHAPE_BOX,
    SHAPE_POLYGON,
    SHAPE_BALL,
    SHAPE_CYLINDER,
    SHAPE_UNION,
    SHAPE_DIFFERENCE, /* the first part, less all the others */
    SHAPE_FILE,
} ShapeType;

typedef struct Shape {
    ShapeType type;
    double min[3], max[3];    /* box */
    double center[3], radius; /* ball; a cylinder has a radius too */
    double from[3], to[3];    /* cylinder: the centres of its ends */
    Outline outline, *holes;  /* polygon */
    size_t hole_count;
    struct Shape *parts; /* union, difference */
    size_t part_count;
    const char *location; /* file: where to open it, resolved from `path` or `file` */
    const char *label;    /* file: the `path` or `file` as the user wrote it, for messages */
    bool uploaded;        /* file: it was given as `file` */
    double scale, translate[3];
} Shape;

/* Ring 0 of a polygon is its outline, and the others are its holes. */
static inline const Outline *polygon_ring(const Shape *polygon, size_t ring) {
    return ring == 0 ? &polygon->outline : &polygon->holes[ring - 1];
}

typedef enum { REGION_BOX, REGION_GROUP, REGION_SHAPE } RegionType;

typedef struct {
    RegionType type;
    double min[3], max[3];
    const char *group; /* a mesh's physical group */
    Shape shape;
} Region;

typedef struct {
    bool winds;          /* about an axis; otherwise the family is straight */
    double direction[3]; /* a unit vector: of the fibres, or of the axis that they wind about */
    double center[3];    /* a point on that axis */
    double radians;      /* from the hoop direction towards the axis */
    double k1, k2, dispersion;
} FiberFamily;

typedef enum {
    MATERIAL_NEO_HOOKEAN,
    MATERIAL_MOONEY_RIVLIN,
    MATERIAL_SAINT_VENANT_KIRCHHOFF,
} MaterialModel;

enum { MAX_FIBER_FAMILIES = 4 };

typedef struct {
    MaterialModel model;
    double shear_modulus, c1, c2;
    double poisson_ratio; /* numerical_poisson_ratio, or Saint Venant-Kirchhoff's own */
    size_t fiber_count;
    FiberFamily fibers[MAX_FIBER_FAMILIES];
} Material;

typedef struct {
    double critical_stretch; /* INFINITY if it never fails */
    double softening_from;   /* equal to critical_stretch if it does not soften */
} Failure;

/* A part of a body with its own material or strength: an entry of `regions`. What the entry leaves
 * out is the body's own. Where entries overlap, the later one holds. */
typedef struct {
    Region region;
    Material material;
    Failure failure;
} Zone;

typedef enum { MOTION_NONE, MOTION_ROTATION, MOTION_TRANSLATION } MotionType;

typedef struct {
    MotionType type;
    double center[3], axis[3], radians; /* the axis is a unit vector, and +z in 2D */
    double by[3];
    Ramp ramp;
} Motion;

typedef struct {
    Region region;
    bool axes[3];
    double stiffness;
    Motion motion;
} Constraint;

typedef struct {
    Region region;
    double traction[3];
    Ramp ramp;
} Load;

typedef struct {
    double spacing;   /* in cells */
    double offset[3]; /* in spacings */
    bool uniform_volumes;
} Lattice;

typedef struct {
    const char *name;
    Shape shape;
    Material material;
    double horizon; /* in point spacings */
    Lattice lattice;
    Failure failure;
    double damping;
    Outline *cracks;
    Constraint *constraints;
    Load *loads;
    Zone *zones;
    size_t crack_count, constraint_count, load_count, zone_count;
} Body;

static inline bool body_can_fail(const Body *body) {
    bool can_fail = isfinite(body->failure.critical_stretch);
    for (size_t z = 0; z < body->zone_count; z++)
        can_fail |= isfinite(body->zones[z].failure.critical_stretch);
    return can_fail;
}

typedef struct {
    const char *name;
    double at[3];
    bool fluid;
    int body; /* an index, or -1 for whichever body is nearest */
} Probe;

typedef enum { KERNEL_IB4, KERNEL_CBS32, KERNEL_CBS43 } KernelType;

typedef struct {
    const char *name;
    Domain domain;
    double density, viscosity;
    double end_time;
    double fixed_step; /* 0 if the engine chooses */
    KernelType kernel;
    Body *bodies;
    Probe *probes;
    size_t body_count, probe_count;
    int samples, frames;
    int threads;       /* 0 if not given */
    double time_limit; /* 0 if not given */
} Spec;

#endif
