/* What a closed surface encloses: an STL file's, or the boundary of a mesh. */
#include "geometry/figure.h"

static bool bounds(const Shape *shape, int dim, Box *box) {
    (void)shape, (void)dim, (void)box;
    return false;
}

double enclosed_distance(const Figure *figure, Vec x, double reach) {
    double distance = surface_distance(&figure->surface, x, reach);
    return surface_encloses(&figure->surface, x) ? -distance : distance;
}

void enclosed_crossings(const Figure *figure, Vec from, Vec to, Crossings *crossings) {
    surface_crossings(&figure->surface, from, to, crossings);
}

const FigureKind ENCLOSED_KIND = {
    .bounds = bounds,
    .distance = enclosed_distance,
    .crossings = enclosed_crossings,
};

Figure figure_within(Surface surface, double tolerance) {
    Box box = box_empty();
    for (size_t i = 0; i < surface.count * (size_t)surface.dim; i++)
        box = box_join(box, box_at(surface.corners[i]));
    return (Figure){.kind = &ENCLOSED_KIND,
                    .dim = surface.dim,
                    .tolerance = tolerance,
                    .bounds = box,
                    .surface = surface};
}
