/* The kinds of element in a mesh. Corners and edges are numbered as Gmsh numbers them. */
#ifndef IPD_GEOMETRY_ELEMENT_H
#define IPD_GEOMETRY_ELEMENT_H

#include <stdint.h>

#include "geometry/vector.h"

enum { MAX_CORNERS = 8, MAX_EDGES = 12, MAX_FACES = 6 };

typedef struct ElementKind {
    const char *plural;
    int dim;
    bool simplex; /* otherwise a product of lines */
    int corner_count, edge_count, face_count;
    uint8_t edges[MAX_EDGES][2];
    uint8_t faces[MAX_FACES][4];
    const struct ElementKind *face_kind;
    int per_node; /* how many there are for each node of a large mesh */
} ElementKind;

extern const ElementKind POINT_ELEMENT, LINE, TRIANGLE, QUADRILATERAL, TETRAHEDRON, HEXAHEDRON;

/* Where the corners of a product of lines lie in the unit cube. */
extern const uint8_t CUBE_CORNERS[MAX_CORNERS][3];

/* Returns an element's length, area or volume, whichever way it is turned, and gives each corner
 * its lumped share: the integral of its shape function. */
double element_shares(const ElementKind *kind, const Vec *corners, double shares[MAX_CORNERS]);

/* The spacing of a lattice with as many points as a mesh of such elements. It is larger for a long,
 * thin element, so that a horizon still reaches along it. */
double element_spacing(const ElementKind *kind, const Vec *corners, double measure);

#endif
