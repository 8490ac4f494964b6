/* The inside of a Solid, shared by the files that step it and measure it. */
#ifndef IPD_SOLID_MEMBERS_H
#define IPD_SOLID_MEMBERS_H

#include "solid/bonds.h"
#include "solid/loads.h"
#include "solid/solid.h"
#include "solid/stress.h"
#include "solid/tethers.h"

/* One body. Its arrays count from its own first point. */
typedef struct {
    const Body *body;
    const Cloud *cloud;
    size_t first; /* its first point among all the solid's */
    size_t first_chunk, end_chunk;
    Bonds bonds;
    Tissue tissue;
    Tethers tethers;
    Loads loads;
    Tensors strain;      /* F, and then P K^-T in its place */
    double *mobility;    /* 1, or 0 once a point is retired */
    double *free_volume; /* 0 for a point that is held on every axis */
    double first_break_time;

    /* The fragments as last counted, and the broken bonds at that count. */
    int64_t fragments;
    size_t fragments_broken;
} Member;

/* Sums over points, for the measurements. */
typedef struct {
    double volume, free_volume, free_swelling;
    double strain_energy, damage, greatest_damage, moment[3];
    size_t broken_ends;
} Tally;

/* Each has its own cache lines, since two threads may write neighbours. */
typedef struct {
    _Alignas(CACHE_LINE) Member *member;
    Span span;
    StressPulse stress;
    TetherPulse tethers;
    double surge, surge_overlap;
    bool broke, leaving;
    Tally tally;
} Chunk;

struct Solid {
    Arena arena;
    const Spec *spec;
    int dim, threads;
    const BondKernels *bond_kernels;
    const StressKernels *stress_kernels;
    const struct MotionKernels *motion_kernels;
    Member *members;
    Chunk *chunks;
    size_t count, chunk_count;
    Vectors positions, midpoints, force;
    Vectors surge;                    /* half the last step's change of velocity */
    double open_low[3], open_high[3]; /* a point beyond these has left; infinite at a closed side */
    bool has_open_side;
    int32_t *roots; /* scratch for counting fragments */
    double *root_volumes;
};

#endif
