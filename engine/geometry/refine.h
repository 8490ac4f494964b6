/* Splits every element of a mesh into the same number of parts along each edge.
 *
 * A new node is a mean of an element's corners with whole weights, and is known by those corners
 * and weights. So neighbours share the nodes on a common face, a group's facets find the nodes of
 * the cells behind them, and the lips of a slit stay apart. The small elements are never stored. */
#ifndef IPD_GEOMETRY_REFINE_H
#define IPD_GEOMETRY_REFINE_H

#include "geometry/catalog.h"
#include "geometry/file.h"
#include "geometry/scatter.h"

typedef struct Refinement {
    const BodyFile *file;
    int splits;
    LIST_OF(Node) nodes;
    Catalog numbers;
    int32_t *grid; /* the nodes of the element at hand */
} Refinement;

/* A small element. */
typedef struct {
    const ElementKind *kind;
    int32_t nodes[MAX_CORNERS];
    Vec corners[MAX_CORNERS];
} Piece;

typedef void PieceVisitor(void *context, const Piece *piece);

/* NULL if memory runs out. */
Refinement *refinement_create(const BodyFile *file, int splits);

/* Visits the pieces of an element whose nodes in the file are `nodes`. Only a cell makes new nodes:
 * any other element is passed over where it does not lie on the cells refined so far. */
void refine(Refinement *refinement, const Element *element, const int32_t *nodes,
            PieceVisitor *visit, void *context);

static inline const int32_t *nodes_of(const BodyFile *file, const Element *element) {
    return file->element_nodes.items + element->first_node;
}

#endif
