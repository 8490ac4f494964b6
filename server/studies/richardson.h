/* Richardson extrapolation: what a result on several grids says of its value on a perfect one.
 *
 * If the error is dominated by one power of the cell size, f(h) = f0 + C h^p, then three grids fix
 * the three unknowns. Whether it is so dominated is the real question, so every way in which the
 * values can contradict that form is a finding of its own. */
#ifndef IPD_STUDIES_RICHARDSON_H
#define IPD_STUDIES_RICHARDSON_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double cells, value;
} Grid;

typedef enum {
    TREND_TOO_FEW,    /* there are not three grids */
    TREND_SETTLED,    /* the value changes by no more than rounding */
    TREND_OSCILLATES, /* the changes differ in sign */
    TREND_STALLS,     /* they grow, or shrink too slowly to add up to a limit worth stating */
    TREND_ABRUPT,     /* they shrink faster than any order explains */
    TREND_CONVERGES,
} Trend;

/* NaN stands for what the trend does not give. */
typedef struct {
    Trend trend;
    double order, limit;
    double error;  /* of the finest grid's value */
    double spread; /* of the three finest values */
    bool doubtful; /* the order is too high or too changeable to rely on, so the error is widened */
} Extrapolation;

/* The grids go from coarse to fine, no two alike. Changes up to `noise` count as none. */
Extrapolation richardson(const Grid *grids, size_t count, double noise);

#endif
