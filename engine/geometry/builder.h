/* A cloud under construction, and the stages that build it, in their order.
 *
 * A stage returns false after it has reported a fault, or when an arena has failed. */
#ifndef IPD_GEOMETRY_BUILDER_H
#define IPD_GEOMETRY_BUILDER_H

#include "base/report.h"
#include "geometry/cloud.h"
#include "geometry/figure.h"

/* In spacings: how near two places must be to count as one. It is far above rounding, so that
 * neither units nor the origin change a count. */
#define TOLERANCE 1e-6

typedef struct {
    const Spec *spec;
    const Body *body;
    size_t index; /* of the body */
    IpdReport *report;
    Arena scratch; /* freed when the cloud is done */
    Cloud *cloud;
    int dim;
    double spacing;   /* dX, as the spec asks for it */
    double tolerance; /* a length */
    Figure figure;    /* its kind is NULL for a point cloud, which has no outline */
    Box bounds;
    struct Crack *cracks;
    struct BodyFile *file; /* NULL unless the shape is a file */
} Builder;

/* A way to make points and bonds: from a lattice, a mesh or a point cloud. */
typedef struct {
    CloudSize (*estimate)(const Builder *builder);
    bool (*build)(Builder *builder);
} PointSource;

extern const PointSource LATTICE_SOURCE, MESH_SOURCE, POINT_CLOUD_SOURCE;

/* A pointer into the body's part of the spec: BODY_POINTER(builder, "/loads/%zu", i). */
#define BODY_POINTER(builder, format, ...)                                                         \
    pointer_format("/bodies/%zu" format, (builder)->index, ##__VA_ARGS__)

static inline Vec cloud_point(const Cloud *cloud, size_t l) {
    return (Vec){{cloud->position[0][l], cloud->position[1][l],
                  cloud->dim == 3 ? cloud->position[2][l] : 0}};
}

/* About how many neighbours a point has, well inside a body. */
static inline double neighbours_within(double horizon, int dim) {
    return M_PI * pow(horizon, dim) * (dim == 3 ? 4.0 / 3 : 1);
}

/* Makes room for the positions, volumes and first bonds of the points. */
bool cloud_reserve(Cloud *cloud, size_t count);

/* How many points can be reached from the first along bonds; 0 if memory runs out. */
size_t cloud_first_piece_size(const Cloud *cloud);

/* A place as a message shows it: "(0.5, 1)". */
typedef struct {
    char text[64];
} Place;

Place place_text(Vec x, int dim);

/* file.c: reads the shape's file, places it in the domain, and tells what its points come from. */
const PointSource *file_load(Builder *builder);

/* cracks.c */
bool cracks_prepare(Builder *builder);
bool cracks_cut(Builder *builder, size_t l, size_t m);
void cracks_warn_if_idle(const Builder *builder);

/* volumes.c: gives each point of a lattice the volume that it is nearest to. */
struct Sites;
bool volumes_clip(Builder *builder, const struct Sites *sites);

/* checks.c */
bool check_bonds(const Builder *builder);
void check_thickness(const Builder *builder);
void check_spacing_divides(const Builder *builder);

/* regions.c */
bool regions_build(Builder *builder);

/* loads.c: adds the part of a flat box that lies on the body to the `areas` of the points of
 * `layer`, each taking what is nearest to it. */
bool load_share_box(Builder *builder, Box region, int flat_axis, const PointSet *layer,
                    double *areas);

/* groups.c: the points of a physical group, and the area of it that each point takes. */
bool group_select(Builder *builder, const char *name, Pointer pointer, PointSet *found);
bool group_share(Builder *builder, const char *name, Pointer pointer, double *areas);

#endif
