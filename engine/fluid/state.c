/* The fluid's state: the unknowns of the velocity, its last advection, the pressure, and a few
 * numbers. Fields are packed, with x fastest, so a checkpoint does not depend on their layout. */
#include <string.h>

#include "fluid/internal.h"

typedef struct {
    const Grid *grid;
    CellBox box;
    double *field, *packed;
    bool unpack;
} Packing;

static size_t length_of(CellBox box, int axis) {
    return (size_t)(box.high[axis] - box.low[axis]);
}

static void copy_rows(void *context, size_t begin, size_t end, int thread __attribute__((unused))) {
    const Packing *packing = context;
    const CellBox box = packing->box;
    const size_t length = length_of(box, 0), rows = length_of(box, 1);
    for (size_t r = begin; r < end; r++) {
        int j = box.low[1] + (int)(r % rows), k = box.low[2] + (int)(r / rows);
        double *row = packing->field + grid_index(packing->grid, box.low[0], j, k);
        double *packed = packing->packed + r * length;
        memcpy(packing->unpack ? row : packed, packing->unpack ? packed : row,
               length * sizeof *row);
    }
}

static void visit_field(const Fluid *fluid, const StateVisitor *visitor, const char *name,
                        int quantity, double *field) {
    Packing packing = {&fluid->grid, images_interior(&fluid->images[quantity]), field,
                       fluid->potential, false};
    const size_t rows = length_of(packing.box, 1) * length_of(packing.box, 2);
    parallel_for(fluid->threads, rows, copy_rows, &packing);
    state_visit(visitor, name, packing.packed, rows * length_of(packing.box, 0) * sizeof *field);
    packing.unpack = true;
    parallel_for(fluid->threads, rows, copy_rows, &packing);
}

static const char *const NAMES[][2] = {
    {"fluid.velocity.x", "fluid.advection.x"},
    {"fluid.velocity.y", "fluid.advection.y"},
    {"fluid.velocity.z", "fluid.advection.z"},
};

void fluid_visit_state(Fluid *fluid, const StateVisitor *visitor) {
    state_visit(visitor, "fluid.history", &fluid->history, sizeof fluid->history);
    for (int a = 0; a < (fluid->grid.dim == 3 ? 3 : 2); a++) {
        visit_field(fluid, visitor, NAMES[a][0], a, fluid->velocity.axis[a]);
        visit_field(fluid, visitor, NAMES[a][1], a, fluid->advection.axis[a]);
    }
    visit_field(fluid, visitor, "fluid.pressure", PRESSURE, fluid->pressure);
    fluid_refresh_images(fluid);
}

double fluid_state_memory(const Domain *domain) {
    double values = 2 * domain->dim + 1;
    for (int a = 0; a < domain->dim; a++)
        values *= domain->cells[a];
    return values * sizeof(double);
}
