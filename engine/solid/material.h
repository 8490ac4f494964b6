/* Hyperelastic materials: the energy W(F), the stress P = dW/dF, and how stiff they have become. */
#ifndef IPD_SOLID_MATERIAL_H
#define IPD_SOLID_MATERIAL_H

#include "solid/matrix.h"
#include "spec/spec.h"

/* A point whose J is no more than this is crushed or inverted, and has no stress. */
#define LEAST_JACOBIAN 0.1

/* A fibre's exponent k2 E^2 stops here, far beyond any tissue, so that its energy stays finite. */
#define GREATEST_FIBER_EXPONENT 60.0

/* A material with its constants worked out. */
typedef struct {
    MaterialModel model;
    double shear; /* the modulus at small strain */
    double bulk;
    double c1, c2; /* of the isochoric invariants */
    size_t fiber_count;
    FiberFamily fibers[MAX_FIBER_FAMILIES];
} Law;

/* The unit direction of each family of fibres at one point, at rest. */
typedef struct {
    double family[MAX_FIBER_FAMILIES][3];
} FiberDirections;

typedef struct {
    double energy;
    Matrix stress;  /* first Piola-Kirchhoff */
    double modulus; /* about rho c^2, for the fastest wave; exactly that at rest, without fibres */
} Response;

Law law_from_material(const Material *material);
FiberDirections law_fiber_directions(const Law *law, const double place[3]);
Response law_respond(const Law *law, Matrix F, const FiberDirections *directions);
double law_modulus_at_rest(const Law *law);

#endif
