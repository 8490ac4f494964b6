/* Two points are bonded within the mean of their horizons. That is the same from either end, so
 * forces stay equal and opposite, and it holds just when their balls of half a horizon touch. */
#include "geometry/scatter.h"

#include <stdlib.h>

#include "geometry/file.h"

/* A body may have this many times the bonds of a lattice with as many points. */
enum { MOST_CROWDING = 40 };

/* A facet this near to a bond's end, as a part of its length, is the one that the end lies on. */
static const double AT_END = 1e-7;

typedef struct {
    double layer, row, x;
    int32_t node;
} Rank;

typedef struct {
    Builder *builder;
    const Node *nodes;
    const Rank *ranks;
    bool *clear; /* of each point: there is no facet within its own horizon */
    size_t point;
    LIST_OF(int32_t) neighbours;
} Bonder;

static int compare_ranks(const void *first, const void *second) {
    const Rank *a = first, *b = second;
    if (a->layer != b->layer)
        return a->layer < b->layer ? -1 : 1;
    if (a->row != b->row)
        return a->row < b->row ? -1 : 1;
    if (a->x != b->x)
        return a->x < b->x ? -1 : 1;
    return a->node - b->node;
}

/* Orders the nodes in rows a spacing wide, as a lattice's points are. */
static Rank *rank_nodes(Builder *builder, const Node *nodes, size_t count) {
    Rank *ranks = ARENA_ARRAY(&builder->scratch, Rank, count);
    if (!ranks)
        return NULL;
    for (size_t i = 0; i < count; i++) {
        Vec x = vec_sub(nodes[i].position, builder->bounds.min);
        x = vec_scale(1 / builder->cloud->spacing, x);
        ranks[i] = (Rank){round(x.at[2]), round(x.at[1]), x.at[0], (int32_t)i};
    }
    qsort(ranks, count, sizeof *ranks, compare_ranks);
    return ranks;
}

static void place_points(Cloud *cloud, Node *nodes, const Rank *ranks) {
    double least = TOLERANCE * cloud->spacing; /* for a node of flat elements alone */
    for (size_t l = 0; l < cloud->count; l++) {
        Node *node = &nodes[ranks[l].node];
        node->point = (int32_t)l;
        for (int axis = 0; axis < cloud->dim; axis++)
            cloud->position[axis][l] = node->position.at[axis];
        cloud->volume[l] = greater(node->volume, pow(least, cloud->dim));
        cloud->local_spacing[l] = greater(node->spacing, least);
    }
}

static Box half_horizon(const void *context, size_t l) {
    const Cloud *cloud = context;
    double radius = (cloud->horizon + TOLERANCE) * cloud->local_spacing[l] / 2;
    return box_grow(box_at(cloud_point(cloud, l)), cloud->dim, radius);
}

static Vec inner_place(const Bonder *bonder, size_t l) {
    const Node *node = &bonder->nodes[bonder->ranks[l].node];
    return vec_add(node->position, node->inward);
}

/* The lower point comes first, so that both ends of a bond get the same answer. */
static bool crosses_outline(const Bonder *bonder, size_t l, size_t m) {
    const Builder *builder = bonder->builder;
    const double *spacing = builder->cloud->local_spacing;
    if (!builder->figure.kind || (bonder->clear[l] && spacing[l] >= spacing[m]) ||
        (bonder->clear[m] && spacing[m] >= spacing[l]))
        return false;
    Crossings crossings;
    crossings.count = 0;
    surface_crossings(&builder->figure.surface, inner_place(bonder, l < m ? l : m),
                      inner_place(bonder, l < m ? m : l), &crossings);
    for (int i = 0; i < crossings.count; i++)
        if (crossings.at[i] > AT_END && crossings.at[i] < 1 - AT_END)
            return true;
    return false;
}

static void bond_if_near(TreeSearch *search, int32_t other) {
    Bonder *bonder = search->context;
    Builder *builder = bonder->builder;
    const Cloud *cloud = builder->cloud;
    size_t l = bonder->point, m = (size_t)other;
    double spacing = (cloud->local_spacing[l] + cloud->local_spacing[m]) / 2;
    double length = vec_distance(cloud_point(cloud, l), cloud_point(cloud, m));
    if (length > TOLERANCE * spacing && length <= (cloud->horizon + TOLERANCE) * spacing &&
        !crosses_outline(bonder, l, m) && !cracks_cut(builder, l, m))
        (void)LIST_ADD(&builder->scratch, &bonder->neighbours, other);
}

static bool find_clear(Bonder *bonder) {
    Builder *builder = bonder->builder;
    const Cloud *cloud = builder->cloud;
    bonder->clear = ARENA_ARRAY(&builder->scratch, bool, cloud->count);
    for (size_t l = 0; l < cloud->count && bonder->clear && builder->figure.kind; l++) {
        double reach = cloud->horizon * cloud->local_spacing[l];
        bonder->clear[l] =
            surface_distance(&builder->figure.surface, cloud_point(cloud, l), reach) >= reach;
    }
    return bonder->clear;
}

static int compare_points(const void *first, const void *second) {
    return *(const int32_t *)first - *(const int32_t *)second;
}

static bool bond_points(Bonder *bonder) {
    Builder *builder = bonder->builder;
    Cloud *cloud = builder->cloud;
    Tree tree;
    if (!find_clear(bonder) ||
        !tree_build(&tree, &builder->scratch, cloud->count, half_horizon, cloud))
        return false;
    double most =
        MOST_CROWDING * neighbours_within(cloud->horizon, cloud->dim) * (double)cloud->count;
    for (size_t l = 0; l < cloud->count && !builder->scratch.failed; l++) {
        bonder->point = l;
        double reach = (cloud->horizon + 2 * TOLERANCE) * cloud->local_spacing[l] / 2;
        tree_search(&tree,
                    &(TreeSearch){box_at(cloud_point(cloud, l)), reach, bond_if_near, bonder});
        size_t first = cloud->first_bond[l], end = bonder->neighbours.count;
        cloud->first_bond[l + 1] = end;
        if (end > first)
            qsort(bonder->neighbours.items + first, end - first, sizeof(int32_t), compare_points);
        if ((double)end > most)
            return file_fault(builder->file,
                              "is so uneven that the point at %s would have %zu bonds. Make its "
                              "spacing about the same in every direction.",
                              place_text(cloud_point(cloud, l), cloud->dim).text, end - first);
    }
    size_t count = bonder->neighbours.count;
    cloud->neighbour = ARENA_ARRAY(&cloud->arena, int32_t, count);
    if (cloud->neighbour && count > 0)
        memcpy(cloud->neighbour, bonder->neighbours.items, count * sizeof(int32_t));
    return cloud->neighbour && !builder->scratch.failed;
}

bool scatter_build(Builder *builder, Node *nodes, size_t count) {
    Cloud *cloud = builder->cloud;
    for (size_t i = 0; i < count; i++)
        cloud->spacing += nodes[i].spacing / (double)count;
    builder->tolerance *= lesser(1, cloud->spacing / builder->spacing);
    cloud->local_spacing = ARENA_ARRAY(&cloud->arena, double, count);
    Bonder bonder = {builder, nodes, .ranks = rank_nodes(builder, nodes, count)};
    if (!bonder.ranks || !cloud_reserve(cloud, count))
        return false;
    place_points(cloud, nodes, bonder.ranks);
    return bond_points(&bonder);
}
