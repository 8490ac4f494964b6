/* Ties are kept, so that a symmetric body gets symmetric volumes and loads. */
#include "geometry/nearest.h"

typedef struct {
    const Finder *finder;
    Nearest nearest;
} Hunt;

static Box point_box(const void *context, size_t item) {
    const Finder *finder = context;
    return box_at(cloud_point(finder->cloud, (size_t)finder->among.points[item]));
}

bool finder_init(Finder *finder, Arena *arena, const Cloud *cloud, PointSet among) {
    *finder = (Finder){.cloud = cloud, .among = among};
    return tree_build(&finder->tree, arena, among.count, point_box, finder);
}

static void visit(TreeSearch *search, int32_t item) {
    Hunt *hunt = search->context;
    Nearest *nearest = &hunt->nearest;
    const Cloud *cloud = hunt->finder->cloud;
    int32_t l = hunt->finder->among.points[item];
    double distance = vec_distance(search->box.min, cloud_point(cloud, (size_t)l));
    if (distance > search->reach)
        return;
    double tie = TOLERANCE * cloud->spacing;
    if (distance < nearest->distance - tie) {
        nearest->distance = distance;
        nearest->count = 0;
        search->reach = distance + tie;
    }
    if (nearest->count < MAX_TIES)
        nearest->points[nearest->count++] = l;
}

Nearest finder_nearest(const Finder *finder, Vec x) {
    Hunt hunt = {finder, {.distance = INFINITY}};
    TreeSearch search = {box_at(x), INFINITY, visit, &hunt};
    tree_search(&finder->tree, &search);
    return hunt.nearest;
}

void nearest_share(const Nearest *nearest, double amount, double *totals) {
    for (int i = 0; i < nearest->count; i++)
        totals[nearest->points[i]] += amount / nearest->count;
}
