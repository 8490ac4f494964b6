/* A hierarchy of bounding boxes, to find the items near a place among many. */
#ifndef IPD_GEOMETRY_TREE_H
#define IPD_GEOMETRY_TREE_H

#include <stdint.h>

#include "base/arena.h"
#include "geometry/vector.h"

typedef struct {
    struct TreeNode *nodes;
    int32_t *items;
} Tree;

typedef Box TreeItemBox(const void *context, size_t item);

/* A search visits every item whose box is within `reach` of `box`, and some others. The nearer
 * ones tend to come first, and a visit may shorten the reach. */
typedef struct TreeSearch {
    Box box;
    double reach;
    void (*visit)(struct TreeSearch *search, int32_t item);
    void *context;
} TreeSearch;

/* False if memory runs out. */
bool tree_build(Tree *tree, Arena *arena, size_t count, TreeItemBox *box_of, const void *context);
bool tree_of_places(Tree *tree, Arena *arena, size_t count, const Vec *places);

void tree_search(const Tree *tree, TreeSearch *search);

#endif
