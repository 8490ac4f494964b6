/* The loops over the grid that make up a step.
 *
 * D is the difference across one cell, and L the sum of second differences. Neither is divided by
 * the spacing. Each loop works on one box that spans x, and reads ghosts but writes none. */
#ifndef IPD_FLUID_STENCILS_H
#define IPD_FLUID_STENCILS_H

#include "fluid/fluid.h"

/* change = a L u - push D p - now N(u) - before N(the last u) + force_factor g,
 * where N(u) = D . (u u) by the piecewise parabolic method. */
typedef struct {
    Faces velocity, change;
    Faces advection; /* N: the last on entry, and the new on return */
    const double *pressure;
    const FluidForce *force; /* or NULL */
    double a, push, now, before, force_factor;
} Momentum;

/* next = velocity + change + factor L change */
typedef struct {
    Faces velocity, change, next;
    double factor;
} Sweep;

/* velocity -= D potential;  pressure += gain (potential - viscous L potential) */
typedef struct {
    Faces velocity;
    const double *potential;
    double *pressure;
    double gain, viscous;
} Correction;

/* Over the cells of a box. A cell has half of each of its faces, and the mean of their velocities.
 */
typedef struct {
    double squares;         /* the sum of u^2 */
    double divergence;      /* the largest |D . u| */
    double speed_squared;   /* the largest */
    ptrdiff_t fastest_cell; /* its index */
} FlowTotals;

static inline void flow_totals_add(FlowTotals *totals, FlowTotals part) {
    totals->squares += part.squares;
    if (part.divergence > totals->divergence)
        totals->divergence = part.divergence;
    if (part.speed_squared > totals->speed_squared) {
        totals->speed_squared = part.speed_squared;
        totals->fastest_cell = part.fastest_cell;
    }
}

typedef struct {
    void (*momentum)(const Grid *grid, const Momentum *terms, CellBox box, double *scratch);
    void (*sweep)(const Grid *grid, const Sweep *terms, CellBox box);
    void (*divergence)(const Grid *grid, const Faces *velocity, double *result, CellBox box);
    /* Returns the largest sum of |u_i| over a cell's lower faces, or NaN if one is not finite. */
    double (*correct)(const Grid *grid, const Correction *terms, CellBox box);
    FlowTotals (*total)(const Grid *grid, const Faces *velocity, CellBox box);
} Stencils;

ISA_DECLARE(extern const Stencils, stencils);

/* The doubles of scratch that `momentum` needs for a box of so many rows along y. */
static inline size_t momentum_scratch(const Grid *grid, int rows) {
    return 3 * (size_t)grid->stride[1] * (size_t)(grid->dim == 3 ? rows + 1 : 1);
}

#endif
