/* The loads of one body: dead tractions, each shared among its points by area. */
#ifndef IPD_SOLID_LOADS_H
#define IPD_SOLID_LOADS_H

#include "base/vectors.h"
#include "geometry/cloud.h"

typedef struct {
    const Body *body;
    const Cloud *cloud;
    double *factors; /* each load's ramp, at the time last prepared */
} Loads;

/* Fails as the arena does. */
Loads loads_create(const Body *body, const Cloud *cloud, Arena *arena);
void loads_prepare(const Loads *loads, double time);
void loads_push(const Loads *loads, const double *mobility, Span span, const Vectors *force);

#endif
