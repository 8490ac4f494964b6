/* The smoothed delta functions: Peskin's four-point kernel, and the composite B-splines. A
 * composite one is smoother along a component's own axis than across it by one order, which makes
 * the interpolant of a field without divergence free of divergence too. */
#include <math.h>

#include "coupling/transfer.h"

static double peskin(double r) {
    if (r < 1)
        return (3 - 2 * r + sqrt(1 + 4 * r - 4 * r * r)) / 8;
    return r < 2 ? (5 - 2 * r - sqrt(-7 + 12 * r - 4 * r * r)) / 8 : 0;
}

static double linear_spline(double r) {
    return r < 1 ? 1 - r : 0;
}

static double quadratic_spline(double r) {
    if (r < 0.5)
        return 0.75 - r * r;
    return r < 1.5 ? (1.5 - r) * (1.5 - r) / 2 : 0;
}

static double cubic_spline(double r) {
    if (r < 1)
        return 2.0 / 3 - r * r + r * r * r / 2;
    return r < 2 ? (2 - r) * (2 - r) * (2 - r) / 6 : 0;
}

double kernel_value(KernelType kernel, bool along, double r) {
    static const struct {
        double (*along)(double), (*across)(double);
    } KERNELS[] = {
        [KERNEL_IB4] = {peskin, peskin},
        [KERNEL_CBS32] = {quadratic_spline, linear_spline},
        [KERNEL_CBS43] = {cubic_spline, quadratic_spline},
    };
    return along ? KERNELS[kernel].along(fabs(r)) : KERNELS[kernel].across(fabs(r));
}

/* A point at s touches four faces from floor(s) - 1 at most, and from ceil(s - 1/2) - 2 at least.
 */
CellBox kernel_reach(int dim, const double least[3], const double greatest[3]) {
    CellBox box = {.high = {1, 1, 1}};
    for (int a = 0; a < dim; a++) {
        box.low[a] = (int)least[a] - 3;
        box.high[a] = (int)greatest[a] + 4;
    }
    return box;
}
