/* Single bodies for the tests of geometry, written as in job.h.
 *
 * A body is given as its members without a name or a material, such as "'shape': {...}". It lies in
 * a domain from -2 to 2 along each axis, with cells of 0.2, so its points are 0.1 apart. */
#ifndef IPD_TESTS_BODIES_H
#define IPD_TESTS_BODIES_H

#include <stdio.h>

#include "geometry/builder.h"
#include "job.h"

/* The cloud lasts until the next call. A fault fails the test. */
const Cloud *body_cloud(int dim, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Fails the test unless the body earns a finding that holds `words`, at a pointer below /bodies/0.
 */
void assert_body_earns(IpdSeverity severity, const char *pointer, const char *words, int dim,
                       const char *format, ...) __attribute__((format(printf, 5, 6)));

/* The same for a whole spec, which it frees. */
void assert_spec_earns(IpdSeverity severity, const char *pointer, const char *words, char *spec);

/* Empties a scratch file and opens it. Once it is closed, `scratch_shape` is the 'shape' member of
 * a body that reads it. */
FILE *scratch_open(void);
void scratch_write(const void *bytes, size_t size);
const char *scratch_shape(void);

/* The point at a place, which must have one. */
size_t point_at(const Cloud *cloud, double x, double y, double z);

bool are_bonded(const Cloud *cloud, size_t l, size_t m);
double total_volume(const Cloud *cloud);
double total_area(const PointSet *loaded);

/* Every bond is listed once at each end, rising, with one weight. */
void assert_bonds_are_mutual(const Cloud *cloud);

/* The bonds that pass the line or plane x = at, with y between low and high where they do. */
size_t bonds_across(const Cloud *cloud, double at, double low, double high);

#endif
