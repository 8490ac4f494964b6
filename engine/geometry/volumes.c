/* Clipped volumes: each point gets the part of the figure that is nearer to it than to any other.
 *
 * A point is nearest to all of the cell around its own site. The cell of an empty site may hold
 * some of the figure too. It is cut into pieces, and each piece goes to the point nearest to it. */
#include "geometry/nearest.h"
#include "geometry/sites.h"

/* Along each side of a cell, by dimension. */
static const int PIECES[4] = {[2] = 8, [3] = 4};

typedef struct {
    const Figure *figure;
    const Sites *sites;
    Finder rim;
    double *volume;
    double finest;
} Clipper;

static Box cube_around(Vec center, double side, int dim) {
    return box_grow(box_at(center), dim, side / 2);
}

static bool on_rim(const Cloud *cloud, const Sites *sites, size_t l) {
    int site[3] = {cloud->site[0][l], cloud->site[1][l], cloud->dim == 3 ? cloud->site[2][l] : 0};
    for (int axis = 0; axis < cloud->dim; axis++)
        for (int step = -1; step <= 1; step += 2) {
            int next[3] = {site[0], site[1], site[2]};
            next[axis] += step;
            if (site_point(sites, next[0], next[1], next[2]) < 0)
                return true;
        }
    return false;
}

/* Only a point beside an empty site can be the nearest to a place outside its own cell. */
static bool find_rim(Builder *builder, const Sites *sites, Finder *finder) {
    const Cloud *cloud = builder->cloud;
    PointSet rim = {.points = ARENA_ARRAY(&builder->scratch, int32_t, cloud->count)};
    if (!rim.points)
        return false;
    for (size_t l = 0; l < cloud->count; l++)
        if (on_rim(cloud, sites, l))
            rim.points[rim.count++] = (int32_t)l;
    return finder_init(finder, &builder->scratch, cloud, rim);
}

static void share_empty_cell(const Clipper *clipper, Vec center) {
    int dim = clipper->figure->dim, pieces = PIECES[dim];
    double side = clipper->sites->spacing / pieces, middle = (pieces - 1) / 2.0;
    for (int k = 0; k < (dim == 3 ? pieces : 1); k++)
        for (int j = 0; j < pieces; j++)
            for (int i = 0; i < pieces; i++) {
                Vec steps = {{i - middle, j - middle, dim == 3 ? k - middle : 0}};
                Vec x = vec_step(center, side, steps);
                double volume = figure_measure(clipper->figure, cube_around(x, side, dim), NO_AXIS,
                                               clipper->finest);
                if (volume > 0) {
                    Nearest nearest = finder_nearest(&clipper->rim, x);
                    nearest_share(&nearest, volume, clipper->volume);
                }
            }
}

/* Every point starts with its whole cell, and here gives up the part outside the figure. */
static void clip_row(const Clipper *clipper, int j, int k) {
    const Figure *figure = clipper->figure;
    const Sites *sites = clipper->sites;
    double spacing = sites->spacing, corner = spacing * sqrt(figure->dim) / 2;
    for (int i = -1; i <= sites->count[0]; i++) {
        Vec x = site_position(sites, i, j, k);
        double clear = fabs(figure_distance(figure, x, LOOK_AHEAD * spacing)) - corner;
        int32_t l = site_point(sites, i, j, k);
        if (clear > 0)
            i += (int)lesser(clear / spacing, sites->count[0] - i);
        else if (l < 0)
            share_empty_cell(clipper, x);
        else
            clipper->volume[l] += figure_measure(figure, cube_around(x, spacing, figure->dim),
                                                 NO_AXIS, clipper->finest) -
                                  pow(spacing, figure->dim);
    }
}

bool volumes_clip(Builder *builder, const Sites *sites) {
    Cloud *cloud = builder->cloud;
    Clipper clipper = {.figure = &builder->figure,
                       .sites = sites,
                       .volume = cloud->volume,
                       .finest = sites->spacing / PIECES[cloud->dim]};
    if (!find_rim(builder, sites, &clipper.rim))
        return false;
    int margin = cloud->dim == 3;
    for (int k = -margin; k < sites->count[2] + margin; k++)
        for (int j = -1; j <= sites->count[1]; j++)
            clip_row(&clipper, j, k);

    /* The tip of a needle may measure nothing, but the solid divides by sums of volumes. */
    double least = TOLERANCE * TOLERANCE * pow(sites->spacing, cloud->dim);
    for (size_t l = 0; l < cloud->count; l++)
        cloud->volume[l] = greater(cloud->volume[l], least);
    return true;
}
