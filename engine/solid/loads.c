#include "solid/loads.h"

#include "spec/ramp.h"

Loads loads_create(const Body *body, const Cloud *cloud, Arena *arena) {
    return (Loads){body, cloud, ARENA_ARRAY(arena, double, body->load_count)};
}

void loads_prepare(const Loads *loads, double time) {
    for (size_t n = 0; n < loads->body->load_count; n++)
        loads->factors[n] = ramp_value(&loads->body->loads[n].ramp, time);
}

static size_t first_at_or_after(const PointSet *set, size_t point) {
    size_t low = 0, high = set->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if ((size_t)set->points[middle] < point)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void loads_push(const Loads *loads, const double *mobility, Span span, const Vectors *force) {
    for (size_t n = 0; n < loads->body->load_count; n++) {
        const PointSet *set = &loads->cloud->loaded[n];
        const double *traction = loads->body->loads[n].traction;
        for (size_t i = first_at_or_after(set, span.first);
             i < set->count && (size_t)set->points[i] < span.end; i++) {
            int32_t l = set->points[i];
            for (int a = 0; a < loads->cloud->dim; a++)
                force->axis[a][l] += mobility[l] * loads->factors[n] * traction[a] * set->areas[i];
        }
    }
}
