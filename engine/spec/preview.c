/* A job's points as JSON, thinned for drawing. */
#include <jansson.h>
#include <math.h>
#include <stdlib.h>

#include "spec/job.h"

enum { HELD = 1, LOADED = 2, DIGITS = 9 };

static void mark(uint8_t *roles, const PointSet *sets, size_t set_count, uint8_t role) {
    for (size_t s = 0; s < set_count; s++)
        for (size_t i = 0; i < sets[s].count; i++)
            roles[sets[s].points[i]] |= role;
}

/* Keeps a fraction of the points. Steps of the golden ratio spread them evenly, where every n-th
 * point of a lattice would make stripes. */
static bool is_kept(size_t point, double fraction) {
    const double golden = 0.6180339887498949;
    return fmod((double)point * golden, 1) < fraction;
}

static json_t *preview_body(const Body *body, const Cloud *cloud, double fraction) {
    uint8_t *roles = calloc(cloud->count, 1);
    if (!roles)
        return NULL;
    mark(roles, cloud->held, body->constraint_count, HELD);
    mark(roles, cloud->loaded, body->load_count, LOADED);
    json_t *positions = json_array(), *held = json_array(), *loaded = json_array();
    json_int_t kept = 0;
    for (size_t l = 0; l < cloud->count; l++) {
        if (!is_kept(l, fraction))
            continue;
        for (int a = 0; a < cloud->dim; a++)
            json_array_append_new(positions, json_real(cloud->position[a][l]));
        if (roles[l] & HELD)
            json_array_append_new(held, json_integer(kept));
        if (roles[l] & LOADED)
            json_array_append_new(loaded, json_integer(kept));
        kept++;
    }
    free(roles);
    return json_pack("{ss sf so so so}", "name", body->name, "spacing", cloud->spacing, "positions",
                     positions, "held", held, "loaded", loaded);
}

char *ipd_spec_preview(const IpdSpec *spec, size_t max_points) {
    double fraction = (double)max_points / fmax((double)spec->estimate.points, 1);
    json_t *bodies = json_array();
    for (size_t b = 0; b < spec->spec.body_count; b++)
        json_array_append_new(bodies,
                              preview_body(&spec->spec.bodies[b], spec->clouds[b], fraction));
    bool whole = json_array_size(bodies) == spec->spec.body_count;
    json_t *preview = json_pack("{so}", "bodies", bodies);
    char *text = whole ? json_dumps(preview, JSON_COMPACT | JSON_REAL_PRECISION(DIGITS)) : NULL;
    json_decref(preview);
    return text;
}
