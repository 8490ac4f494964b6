/* Shares the area of a flat load among points.
 *
 * The region is tiled with small patches, and the part of each that lies on the body goes to the
 * point nearest to it. On a lattice, the borders between points fall on borders between patches. */
#include "geometry/nearest.h"

/* Along one spacing, by dimension. */
static const int PATCHES[4] = {[2] = 32, [3] = 4};

/* In spacings: a point cloud's outermost points lie at most this far within its outline. */
static const double CLOUD_MARGIN = 0.75;

typedef struct {
    const Builder *builder;
    Finder layer;
    int flat_axis;
    double side; /* of a patch */
} Tiling;

/* A point cloud has no outline, so it is taken to be wherever a point is near. */
static double share_patch(const Tiling *tiling, Box patch, double *areas) {
    const Builder *builder = tiling->builder;
    double area = 1;
    if (builder->figure.kind)
        area = figure_measure(&builder->figure, patch, tiling->flat_axis, tiling->side / 2);
    else
        for (int axis = 0; axis < builder->dim; axis++)
            area *= axis == tiling->flat_axis ? 1 : box_size(patch).at[axis];
    if (area <= 0)
        return 0;
    Nearest nearest = finder_nearest(&tiling->layer, box_center(patch));
    if (!builder->figure.kind &&
        nearest.distance > cloud_spacing_at(builder->cloud, (size_t)nearest.points[0]))
        return 0;
    nearest_share(&nearest, area, areas);
    return area;
}

/* Tiles `box` along `axis` and those after it, and returns the area that it found on the body. */
static double share_tiles(const Tiling *tiling, Box box, int axis, double *areas) {
    if (axis == tiling->builder->dim)
        return share_patch(tiling, box, areas);
    if (axis == tiling->flat_axis)
        return share_tiles(tiling, box, axis + 1, areas);
    double low = box.min.at[axis], high = box.max.at[axis], side = tiling->side, total = 0;
    double anchor = tiling->builder->cloud->position[axis][tiling->layer.among.points[0]];
    for (long i = lround(floor((low - anchor) / side)); anchor + (double)i * side < high; i++) {
        box.min.at[axis] = greater(low, anchor + (double)i * side);
        box.max.at[axis] = lesser(high, anchor + (double)(i + 1) * side);
        if (box.max.at[axis] > box.min.at[axis])
            total += share_tiles(tiling, box, axis + 1, areas);
    }
    return total;
}

/* Cuts a region down to the body's bounds. A point cloud's outline is not known, so a rim that
 * lies just beyond its points is believed to be on it. */
static Box trim(const Builder *builder, Box region, int flat_axis) {
    double margin = builder->figure.kind ? 0 : CLOUD_MARGIN * builder->cloud->spacing;
    for (int axis = 0; axis < builder->dim; axis++) {
        double low = builder->bounds.min.at[axis], high = builder->bounds.max.at[axis];
        if (axis != flat_axis && region.min.at[axis] < low - margin)
            region.min.at[axis] = low;
        if (axis != flat_axis && region.max.at[axis] > high + margin)
            region.max.at[axis] = high;
    }
    return region;
}

bool load_share_box(Builder *builder, Box region, int flat_axis, const PointSet *layer,
                    double *areas) {
    const Cloud *cloud = builder->cloud;
    Tiling tiling = {builder, .flat_axis = flat_axis, .side = cloud->spacing / PATCHES[cloud->dim]};
    if (layer->count == 0)
        return true;
    if (!finder_init(&tiling.layer, &builder->scratch, cloud, *layer))
        return false;
    region = trim(builder, region, flat_axis);
    if (builder->figure.kind &&
        share_tiles(&tiling, region, 0, areas) > TOLERANCE * pow(cloud->spacing, cloud->dim - 1))
        return true;

    /* The region hovers over the body or only grazes it, so it is laid on the nearest points. */
    Nearest nearest = finder_nearest(&tiling.layer, box_center(region));
    region.min.at[flat_axis] = region.max.at[flat_axis] =
        cloud->position[flat_axis][nearest.points[0]];
    share_tiles(&tiling, region, 0, areas);
    return true;
}
