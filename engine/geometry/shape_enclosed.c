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
    .true_distance = true,
    .bounds = bounds,
    .distance = enclosed_distance,
    .crossings = enclosed_crossings,
};

Figure figure_within(Surface surface, double tolerance) {
    return (Figure){.kind = &ENCLOSED_KIND,
                    .dim = surface.dim,
                    .tolerance = tolerance,
                    .bounds = surface.bounds,
                    .surface = surface};
}
