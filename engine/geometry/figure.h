/* A shape made ready for questions: is this place inside, and how much of this box is?
 *
 * Each kind of shape is one row, a FigureKind, in a file of its own. It gives a distance and the
 * places where a segment meets it; all else is worked out from those two. */
#ifndef IPD_GEOMETRY_FIGURE_H
#define IPD_GEOMETRY_FIGURE_H

#include "base/arena.h"
#include "geometry/surface.h"
#include "geometry/vector.h"
#include "spec/spec.h"

typedef struct Figure Figure;

typedef struct {
    bool convex;
    bool true_distance; /* within the bounds, `distance` never falls short */
    /* False if they depend on a file. */
    bool (*bounds)(const Shape *shape, int dim, Box *bounds);
    /* Optional: builds what the questions need. False if memory runs out. */
    bool (*prepare)(Figure *figure, Arena *arena);
    /* Negative inside. Its size may fall short of the true distance, and need not pass `reach`. */
    double (*distance)(const Figure *figure, Vec x, double reach);
    /* Adds every place where the segment passes in or out. More do no harm. */
    void (*crossings)(const Figure *figure, Vec from, Vec to, Crossings *crossings);
    /* Optional: the exact part, from 0 to 1, of a box within the bounds that the figure fills. */
    double (*filled)(const Figure *figure, Box box);
} FigureKind;

struct Figure {
    const FigureKind *kind;
    const Shape *shape;
    int dim;
    double tolerance; /* a place this near to the outline is on it, and so belongs to the figure */
    Box bounds;
    Figure *parts;               /* of a union or difference */
    Surface surface;             /* of a polygon or file */
    const struct Shells *shells; /* of a surface that is in several pieces */
};

extern const FigureKind BOX_KIND, POLYGON_KIND, BALL_KIND, CYLINDER_KIND, BOOLEAN_KIND,
    ENCLOSED_KIND;

/* For a shape that needs no file. False if memory runs out. */
bool figure_init(Figure *figure, Arena *arena, const Shape *shape, int dim, double tolerance);

/* What a closed surface encloses. */
Figure figure_within(Surface surface, double tolerance);

/* For a figure within a 3D surface whose facets are sorted into closed shells, each up to one of
 * the `ends`: unites those that overlap. False if memory runs out. */
bool figure_split_into_shells(Figure *figure, Arena *arena, const size_t *ends, size_t count);

/* Those of any figure that is given by its surface. */
double enclosed_distance(const Figure *figure, Vec x, double reach);
void enclosed_crossings(const Figure *figure, Vec from, Vec to, Crossings *crossings);

static inline double figure_distance(const Figure *figure, Vec x, double reach) {
    return figure->kind->distance(figure, x, reach);
}

static inline bool figure_contains(const Figure *figure, Vec x) {
    return figure_distance(figure, x, 2 * figure->tolerance) <= figure->tolerance;
}

/* The part of a segment that lies in the figure: exactly 1 if all of it does. */
double figure_part_of_segment(const Figure *figure, Vec from, Vec to);

enum { NO_AXIS = -1 };

/* The volume of the figure within a box, or the area of its section if the box is flat along
 * `flat_axis`. Where there is no exact form, the box is halved down to sides of `finest`. */
double figure_measure(const Figure *figure, Box box, int flat_axis, double finest);

#endif
