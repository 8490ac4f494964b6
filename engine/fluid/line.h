/* One axis of one field: where its values sit, and how they go on beyond its two ends.
 *
 * Those two facts fix the ghosts, the second difference L u = u[i-1] - 2 u[i] + u[i+1], and the
 * eigenvectors of L. Lengths are in cells. */
#ifndef IPD_FLUID_LINE_H
#define IPD_FLUID_LINE_H

#include <stdbool.h>

/* An odd end is odd about a value that the side gives. */
typedef enum { END_EVEN, END_ODD, END_WRAPS } End;

typedef struct {
    int cells;
    bool on_faces; /* otherwise at the centres of the cells */
    End ends[2];
} Line;

/* The unknowns have the indices from line_first up to line_end. A face on an odd end is given. */
static inline int line_first(const Line *line) {
    return line->on_faces && line->ends[0] == END_ODD;
}

static inline int line_end(const Line *line) {
    return line->cells + (line->on_faces && line->ends[1] == END_EVEN);
}

static inline int line_count(const Line *line) {
    return line_end(line) - line_first(line);
}

static inline double line_position(const Line *line, int index) {
    return line->on_faces ? index : index + 0.5;
}

/* The length that an unknown stands for: half a cell for a face on an end. */
static inline double line_weight(const Line *line, int index) {
    bool on_end = line->on_faces && line->ends[0] != END_WRAPS && index % line->cells == 0;
    return on_end ? 0.5 : 1;
}

/* u[index] = sign u[source] + given[0] (the lower end's value) + given[1] (the upper end's).
 * Where the sign is 0, the source is the nearest cell. */
typedef struct {
    int index, source;
    double sign, given[2];
} Image;

Image line_image(const Line *line, int index);

/* The eigenvector cos(2 pi (waves x / period - shift)), whose eigenvalue under -L is `decay`. */
typedef struct {
    double waves, period, shift;
    double decay;
    double norm; /* the sum of its weighted squares */
} Mode;

/* There are as many modes as unknowns. The first has the least decay. */
Mode line_mode(const Line *line, int k);

/* The argument of the mode's cosine at x, with whole turns taken out before it is rounded. */
double mode_angle(const Mode *mode, double x);

#endif
