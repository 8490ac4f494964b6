/* What is measured of the bodies. Nothing here changes the state. */
#ifndef IPD_SOLID_MEASURES_H
#define IPD_SOLID_MEASURES_H

#include "solid/solid.h"

typedef struct {
    double volume_change; /* a fraction, over the points that are not held on every axis */
    double damage_max, damage_mean;
    double broken_bonds, fragments;
    double centroid[3];
    double reaction[3]; /* the force on the constraints, over the last step */
    double strain_energy;
    double slip; /* the greatest, as a length */
} BodyMeasures;

typedef struct {
    double displacement[3], damage;
} PointMeasures;

typedef struct {
    size_t retired, unbonded, inverted; /* points without a stress of their own, by cause */
    double first_break_time;            /* -1 if no bond has broken */
    double worst_slip, worst_slip_time; /* of any tether at any step, as a length */
} BodyCensus;

/* The caller's arrays, with an entry for each point of a body. Vectors have three components in 2D
 * too, and a stress has six, in VTK's order: xx, yy, zz, xy, yz, xz. */
typedef struct {
    float *position, *displacement, *velocity;
    float *jacobian, *damage;
    float *stress; /* elastic Cauchy */
} PointFields;

/* One for each body. `time` places the tethers' targets. */
void solid_measure(Solid *solid, double time, BodyMeasures *measures);
BodyMeasures solid_measure_body(Solid *solid, size_t body, double time);

/* The mean over a probe's points. */
PointMeasures solid_probe(const Solid *solid, const ProbeSite *site);

BodyCensus solid_census(Solid *solid, size_t body);

/* `velocity` is that of all the solid's points. */
void solid_sample(Solid *solid, size_t body, const Vectors *velocity, const PointFields *fields);

#endif
