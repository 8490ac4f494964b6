/* The kernels that move points. */
#ifndef IPD_SOLID_MOTION_H
#define IPD_SOLID_MOTION_H

#include "base/isa.h"
#include "base/vectors.h"

/* One component of a run of points. */
typedef struct {
    size_t count; /* whole blocks */
    const double *volume, *mobility;
    const double *velocity;
} Run;

typedef struct {
    double surge, surge_overlap; /* as in SolidPulse */
    double least, greatest;      /* of the new positions of the points that still move */
} Advance;

typedef struct MotionKernels {
    /* to = x + dt velocity */
    void (*predict)(const Run *run, const double *x, double dt, double *to);
    /* force -= damping V velocity */
    void (*damp)(const Run *run, double damping, double *force);
    /* x += dt mean_velocity, and surge = mean_velocity - velocity */
    Advance (*advance)(const Run *run, const double *mean_velocity, double dt, double *x,
                       double *surge);
} MotionKernels;

ISA_DECLARE(extern const MotionKernels, motion_kernels);

#endif
