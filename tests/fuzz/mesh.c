/* Builds a body from any bytes, as a file in a 2D job and in a 3D one, and checks what must hold of
 * every cloud. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "geometry/cloud.h"

enum { CELLS = 16, MOST_BONDS = 100000 }; /* larger bodies would only slow the search */

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition) {
    if (!condition)
        abort();
}

static bool is_bonded(const Cloud *cloud, size_t l, size_t m) {
    for (size_t bond = cloud->first_bond[l]; bond < cloud->first_bond[l + 1]; bond++)
        if ((size_t)cloud->neighbour[bond] == m)
            return true;
    return false;
}

static void check_cloud(const Cloud *cloud) {
    for (size_t l = 0; l < cloud->count; l++) {
        require(isfinite(cloud->volume[l]) && cloud->volume[l] > 0);
        for (size_t bond = cloud->first_bond[l]; bond < cloud->first_bond[l + 1]; bond++) {
            size_t m = (size_t)cloud->neighbour[bond];
            require(m != l && is_bonded(cloud, m, l));
            require(cloud_bond_weight(cloud, l, m) == cloud_bond_weight(cloud, m, l));
        }
    }
}

static void build(const char *path, int dim, bool with_groups) {
    Constraint constraint = {.region = {REGION_GROUP, .group = dim == 2 ? "left" : "base"}};
    Load loads[] = {{.region = {REGION_GROUP, .group = dim == 2 ? "right" : "round"}},
                    {.region = {REGION_BOX, .max = {0, 1, dim - 2}}}};
    Body body = {.shape = {SHAPE_FILE, .location = path, .label = "input", .scale = 1},
                 .horizon = 2.015,
                 .lattice = {.spacing = dim == 2 ? 0.5 : 1},
                 .constraints = &constraint,
                 .constraint_count = with_groups,
                 .loads = loads,
                 .load_count = with_groups ? COUNT_OF(loads) : 0};
    Spec spec = {.domain = {.dim = dim, .spacing = 4.0 / CELLS}, .bodies = &body, .body_count = 1};
    for (int axis = 0; axis < dim; axis++) {
        spec.domain.cells[axis] = CELLS;
        spec.domain.origin[axis] = -2;
        spec.domain.size[axis] = 4;
    }
    IpdReport *report = ipd_report_create();
    CloudSize size = {0};
    Cloud *cloud = NULL;
    if (cloud_estimate(&spec, 0, report, &size) && size.bonds <= MOST_BONDS)
        cloud = cloud_create(&spec, 0, report);
    if (cloud)
        check_cloud(cloud);
    require(cloud || size.bonds > MOST_BONDS || ipd_report_count(report, IPD_FAULT) > 0);
    cloud_destroy(cloud);
    ipd_report_destroy(report);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    int file = memfd_create("input", 0);
    require(file >= 0 && write(file, data, size) == (ssize_t)size);
    char path[32];
    (void)snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    for (int dim = 2; dim <= 3; dim++)
        build(path, dim, size % 2);
    close(file);
    return 0;
}
