/* What a body is made of, point by point, and the kernels that turn its strain into stress. */
#ifndef IPD_SOLID_STRESS_H
#define IPD_SOLID_STRESS_H

#include "base/isa.h"
#include "geometry/cloud.h"
#include "solid/material.h"

/* The most points in a span here. So many stay in the nearest cache from strain to stress. */
enum { CHUNK = 64 };

typedef struct {
    int dim;
    Law *laws;     /* the body's own, then one for each zone */
    uint8_t *zone; /* each point's index into them */
    size_t law_count;
    Vectors fibers[MAX_FIBER_FAMILIES]; /* three components in 2D too; only the families in use */
} Tissue;

typedef struct {
    double modulus;  /* the greatest */
    double stretch2; /* the greatest I1, which bounds the square of any stretch */
    size_t inverted; /* points that have their bonds, but too small a J */
} StressPulse;

typedef struct {
    /* Replaces each F by P K^-T, the form in which the bonds want the stress. */
    StressPulse (*stress)(const Tissue *tissue, const Tensors *inverse_shape, Span span,
                          const Tensors *F);
    /* J and W, from index 0. A point without stress has 1 and 0. */
    void (*observe)(const Tissue *tissue, const Tensors *F, Span span, double *jacobian,
                    double *energy);
} StressKernels;

ISA_DECLARE(extern const StressKernels, stress_kernels);

/* Fails as the arena does. */
Tissue tissue_create(const Body *body, const Cloud *cloud, Arena *arena);

/* The response of point l, which is all zero if it is crushed. */
Response tissue_respond(const Tissue *tissue, size_t l, Matrix F);

#endif
