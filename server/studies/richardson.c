#include "studies/richardson.h"

#include <math.h>

/* The orders that are believed, and the best that the method can keep up. */
static const double LEAST_ORDER = 0.25, GREATEST_ORDER = 8, FORMAL_ORDER = 2;

/* Roache's factors of safety, for an order that has been observed and for one that has not. */
static const double SAFETY = 1.25, DOUBTFUL_SAFETY = 3;

/* An order is doubted this far above the formal one, or this far from that of the coarser grids. */
static const double ORDER_EXCESS = 1, ORDER_DRIFT = 0.5;

enum { BISECTIONS = 60 };

/* (f0 - f1) / (f1 - f2) for f = h^p. It grows with p, whatever the two refinement ratios. */
static double change_ratio(const Grid g[3], double order) {
    return expm1(order * log(g[1].cells / g[0].cells)) /
           -expm1(-order * log(g[2].cells / g[1].cells));
}

static double order_for(const Grid g[3], double ratio) {
    double low = LEAST_ORDER, high = GREATEST_ORDER;
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (low + high) / 2;
        *(change_ratio(g, middle) < ratio ? &low : &high) = middle;
    }
    return (low + high) / 2;
}

/* Sets `*order` only if the three converge. */
static Trend trend_of(const Grid g[3], double noise, double *order) {
    double coarse = g[1].value - g[0].value, fine = g[2].value - g[1].value;
    if (fabs(fine) <= noise)
        return fabs(coarse) <= noise ? TREND_SETTLED : TREND_ABRUPT;
    double ratio = coarse / fine;
    if (ratio < 0)
        return TREND_OSCILLATES;
    if (ratio < change_ratio(g, LEAST_ORDER))
        return TREND_STALLS;
    if (ratio > change_ratio(g, GREATEST_ORDER))
        return TREND_ABRUPT;
    *order = order_for(g, ratio);
    return TREND_CONVERGES;
}

/* The limit less the finest value: (f2 - f1) / (r^p - 1). */
static double change_to_come(const Grid g[3], double order) {
    return (g[2].value - g[1].value) / expm1(order * log(g[2].cells / g[1].cells));
}

static bool coarser_grids_agree(const Grid *grids, size_t count, double noise, double order) {
    double before = 0;
    return count < 4 || (trend_of(grids + count - 4, noise, &before) == TREND_CONVERGES &&
                         fabs(order - before) <= ORDER_DRIFT);
}

Extrapolation richardson(const Grid *grids, size_t count, double noise) {
    Extrapolation found = {TREND_TOO_FEW, NAN, NAN, NAN, NAN, false};
    if (count < 3)
        return found;
    const Grid *g = grids + count - 3;
    found.trend = trend_of(g, noise, &found.order);
    found.spread = fmax(fmax(g[0].value, g[1].value), g[2].value) -
                   fmin(fmin(g[0].value, g[1].value), g[2].value);
    if (found.trend == TREND_SETTLED) {
        found.limit = g[2].value;
        found.error = found.spread;
    } else if (found.trend == TREND_CONVERGES) {
        found.limit = g[2].value + change_to_come(g, found.order);
        found.doubtful = found.order > FORMAL_ORDER + ORDER_EXCESS ||
                         !coarser_grids_agree(grids, count, noise, found.order);
        found.error = (found.doubtful ? DOUBTFUL_SAFETY : SAFETY) *
                      fabs(change_to_come(g, fmin(found.order, FORMAL_ORDER)));
    }
    return found;
}
