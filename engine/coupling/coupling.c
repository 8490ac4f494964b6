/* Shares the transfers among threads.
 *
 * To spread without atomics, each thread owns a slab of the grid, and goes through all the points
 * that reach it, in their order. So every face gets the same terms in the same order however the
 * slabs are cut, and the cuts are free to follow the points and balance the work. */
#include "coupling/coupling.h"

#include <string.h>

#include "coupling/transfer.h"

enum { GROUP = 64 }; /* points that share a bounding box */

struct Coupling {
    Arena arena;
    Grid grid;
    KernelType kernel;
    const Transfer *transfer;
    int threads;
    size_t count, group_count;
    CellBox *reaches;      /* of each group */
    size_t *groups_within; /* for each layer, the groups that are centred on it */
    Slab *slabs;           /* one for each thread */
    FluidForce force;      /* zero outside its extent */
};

/* The arguments of one transfer, on their way to the threads. */
typedef struct {
    Coupling *coupling;
    const Faces *field, *other_field;
    const Vectors *at, *values;
    CellBox stale; /* what the force still holds from before */
} Task;

Coupling *coupling_create(const Grid *grid, KernelType kernel, size_t count, Compute compute) {
    Arena arena = {0};
    Coupling *coupling = ARENA_ARRAY(&arena, Coupling, 1);
    if (!coupling)
        return NULL;
    size_t groups = (count + GROUP - 1) / GROUP;
    size_t layers = (size_t)grid->cells[1] + (size_t)grid->cells[2];
    *coupling = (Coupling){
        .grid = *grid,
        .kernel = kernel,
        .transfer = ISA_CHOOSE(compute.isa, &transfer),
        .threads = compute.threads,
        .count = count,
        .group_count = groups,
        .reaches = ARENA_ARRAY(&arena, CellBox, groups),
        .groups_within = ARENA_ARRAY(&arena, size_t, layers),
        .slabs = ARENA_ARRAY(&arena, Slab, compute.threads),
    };
    if (count > 0)
        coupling->force.faces = grid_faces(grid, &arena);
    coupling->arena = arena;
    if (!arena.failed)
        return coupling;
    coupling_destroy(coupling);
    return NULL;
}

void coupling_destroy(Coupling *coupling) {
    if (coupling)
        arena_free(&coupling->arena);
}

static Span groups_span(const Coupling *coupling, size_t begin, size_t end) {
    return (Span){begin * GROUP, end == coupling->group_count ? coupling->count : end * GROUP};
}

static void interpolate_groups(void *context, size_t begin, size_t end, int thread) {
    (void)thread;
    const Task *task = context;
    const Coupling *coupling = task->coupling;
    coupling->transfer->interpolate(&coupling->grid, coupling->kernel, task->field, task->at,
                                    groups_span(coupling, begin, end), task->values);
}

void coupling_interpolate(Coupling *coupling, const Faces *field, const Vectors *at,
                          const Vectors *values) {
    Task task = {.coupling = coupling, .field = field, .at = at, .values = values};
    parallel_for(coupling->threads, coupling->group_count, interpolate_groups, &task);
}

static void survey_groups(void *context, size_t begin, size_t end, int thread) {
    (void)thread;
    const Task *task = context;
    const Coupling *coupling = task->coupling;
    for (size_t g = begin; g < end; g++)
        coupling->reaches[g] =
            coupling->transfer->reach(&coupling->grid, task->at, groups_span(coupling, g, g + 1));
}

static CellBox whole_reach(const Coupling *coupling) {
    CellBox box = coupling->reaches[0];
    for (size_t g = 1; g < coupling->group_count; g++)
        box = cell_box_union(box, coupling->reaches[g]);
    return box;
}

/* Cuts the whole grid into slabs that hold about as many points each. They lie across the last
 * axis, as the points and the fluid's own shares do, unless the points are much flatter that way.
 */
static void cut_slabs(Coupling *coupling) {
    const CellBox *box = &coupling->force.extent;
    int axis = box->high[1] - box->low[1] > 2 * (box->high[2] - box->low[2]) ? 1 : 2;
    int cells = coupling->grid.cells[axis];
    memset(coupling->groups_within, 0, ((size_t)cells + 1) * sizeof(size_t));
    for (size_t g = 0; g < coupling->group_count && coupling->threads > 1; g++) {
        const CellBox *reach = &coupling->reaches[g];
        coupling->groups_within[(reach->low[axis] + reach->high[axis]) / 2]++;
    }
    size_t passed = 0;
    int low = -GHOSTS, layer = 0;
    for (int t = 0; t < coupling->threads; t++) {
        size_t share = coupling->group_count * (size_t)(t + 1) / (size_t)coupling->threads;
        while (layer <= cells && passed + coupling->groups_within[layer] / 2 < share)
            passed += coupling->groups_within[layer++];
        int high = t + 1 < coupling->threads ? layer : cells + GHOSTS + 1;
        coupling->slabs[t] = (Slab){axis, low, high};
        low = high;
    }
}

static CellBox within_slab(CellBox box, Slab slab) {
    CellBox layers = box;
    layers.low[slab.axis] = slab.low;
    layers.high[slab.axis] = slab.high;
    return cell_box_overlap(box, layers);
}

static void clear_box(const Grid *grid, const Faces *field, CellBox box) {
    size_t bytes = (size_t)(box.high[0] - box.low[0]) * sizeof(double);
    for (int c = 0; c < grid->dim; c++)
        for (int k = box.low[2]; k < box.high[2]; k++)
            for (int j = box.low[1]; j < box.high[1]; j++)
                memset(field->axis[c] + grid_index(grid, box.low[0], j, k), 0, bytes);
}

static void spread_slabs(void *context, size_t begin, size_t end, int thread) {
    (void)thread;
    const Task *task = context;
    const Coupling *coupling = task->coupling;
    for (size_t s = begin; s < end; s++) {
        Slab slab = coupling->slabs[s];
        clear_box(&coupling->grid, task->field, within_slab(task->stale, slab));
        for (size_t g = 0; g < coupling->group_count; g++) {
            CellBox part = within_slab(coupling->reaches[g], slab);
            if (part.low[slab.axis] < part.high[slab.axis])
                coupling->transfer->spread(&coupling->grid, coupling->kernel, task->at,
                                           task->values, groups_span(coupling, g, g + 1), slab,
                                           task->field);
        }
    }
}

FluidForce *coupling_spread(Coupling *coupling, const Vectors *at, const Vectors *forces) {
    FluidForce *force = &coupling->force;
    Task task = {coupling, &force->faces, NULL, at, forces, force->extent};
    parallel_for(coupling->threads, coupling->group_count, survey_groups, &task);
    force->extent = whole_reach(coupling);
    cut_slabs(coupling);
    parallel_for(coupling->threads, (size_t)coupling->threads, spread_slabs, &task);
    return force;
}

static void average_slabs(void *context, size_t begin, size_t end, int thread) {
    (void)thread;
    const Task *task = context;
    const Coupling *coupling = task->coupling;
    for (size_t s = begin; s < end; s++) {
        CellBox box = within_slab(coupling->force.extent, coupling->slabs[s]);
        for (int c = 0; c < coupling->grid.dim; c++) {
            for (int k = box.low[2]; k < box.high[2]; k++) {
                for (int j = box.low[1]; j < box.high[1]; j++) {
                    ptrdiff_t row = grid_index(&coupling->grid, box.low[0], j, k);
                    coupling->transfer->average(
                        task->field->axis[c] + row, task->other_field->axis[c] + row,
                        box.high[0] - box.low[0], coupling->force.faces.axis[c] + row);
                }
            }
        }
    }
}

const Faces *coupling_mean(Coupling *coupling, const Faces *a, const Faces *b) {
    Task task = {.coupling = coupling, .field = a, .other_field = b};
    parallel_for(coupling->threads, (size_t)coupling->threads, average_slabs, &task);
    return &coupling->force.faces;
}
