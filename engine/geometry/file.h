/* What a geometry file holds, and the readers of its formats. docs/geometry.md states the limits.
 */
#ifndef IPD_GEOMETRY_FILE_H
#define IPD_GEOMETRY_FILE_H

#include "geometry/builder.h"
#include "geometry/element.h"
#include "geometry/list.h"

enum {
    MAX_FILE_MIB = 256,
    MAX_ELEMENTS = 20000000,
    MAX_GROUPS = 10000,
    MAX_MESH_POINTS = 50000000, /* after refinement */
};

/* Larger coordinates could overflow a volume. */
#define LARGEST_COORDINATE 1e30

enum { NO_GROUP = -1 };

/* An element that is in several groups is listed once for each. */
typedef struct {
    const ElementKind *kind;
    uint32_t
        first_node; /* in element_nodes: its corners, then the middles of its edges if curved */
    int16_t group;
    bool curved;
    bool is_cell; /* it has the job's dimension, and was not listed before */
} Element;

static inline int element_node_count(const Element *element) {
    return element->kind->corner_count + (element->curved ? element->kind->edge_count : 0);
}

typedef struct {
    int dim, tag;
    const char *name; /* NULL if it has only its tag */
} Group;

typedef struct BodyFile {
    Builder *builder;
    LIST_OF(Vec) places; /* a mesh's nodes, three corners for each STL facet, or a cloud's points */
    Box bounds;          /* of the places that belong to the body */

    LIST_OF(double) volumes; /* of a point cloud */

    LIST_OF(Element) elements; /* of a mesh */
    LIST_OF(int32_t) element_nodes;
    LIST_OF(Group) groups;
    struct Refinement *refinement;
} BodyFile;

/* A file's content, with a NUL after its end. */
typedef struct {
    const char *start, *end;
} Bytes;

/* Each fills in the file as it was written, with its bounds, or reports why it cannot. */
bool msh_read(BodyFile *file, Bytes bytes);
bool stl_read_text(BodyFile *file, Bytes bytes);
bool stl_read_binary(BodyFile *file, Bytes bytes);
bool csv_read(BodyFile *file, Bytes bytes);

/* Whether the size is just what a binary STL file's header promises. */
bool stl_size_matches(Bytes bytes);

/* mesh.c: checks that the elements make a body of the job's dimension, and finds their bounds. */
bool mesh_find_cells(BodyFile *file);

/* closure.c: checks that STL facets make a closed surface, and makes it the builder's figure. */
bool closure_build(BodyFile *file);

/* placement.c: scales and moves the file's content, and checks that it lies in the domain. */
bool placement_apply(BodyFile *file);

/* Reports a fault of the file. The sentence begins with its name: `"valve.stl" ` + format. */
bool file_fault(const BodyFile *file, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* A few bytes of a file, made safe to show. */
typedef struct {
    char text[48];
} Excerpt;

Excerpt excerpt_of(const char *start, const char *end);

/* Text in any common encoding, as UTF-8 in the scratch arena. Its start is NULL if it is none. */
Bytes file_decode(const BodyFile *file, Bytes bytes);

#endif
