/* A probe follows the point that is nearest to it at the start, or all that tie for that. */
#include "geometry/builder.h"

enum { PROBE_REACH = 3 }; /* in spacings */

/* In spacings. Points from a file may have been rounded to single precision. */
static const double TIE = 1e-4;

typedef struct {
    size_t body, point;
    double distance;
} Closest;

/* Of bodies that are equally near, the first is taken. */
static Closest find_closest(const Spec *spec, Cloud *const *clouds, const Probe *probe) {
    Closest closest = {.distance = INFINITY};
    for (size_t body = 0; body < spec->body_count; body++) {
        const Cloud *cloud = clouds[body];
        if (!cloud || (probe->body >= 0 && (size_t)probe->body != body))
            continue;
        for (size_t l = 0; l < cloud->count; l++) {
            double distance = vec_distance(cloud_point(cloud, l), vec(probe->at));
            if (distance < closest.distance - TOLERANCE * cloud->spacing)
                closest = (Closest){body, l, distance};
        }
    }
    return closest;
}

/* Counts the points within `distance` of x, and lists them if there is a list. */
static size_t list_within(const Cloud *cloud, Vec x, double distance, int32_t *points) {
    size_t count = 0;
    for (size_t l = 0; l < cloud->count; l++)
        if (vec_distance(cloud_point(cloud, l), x) <= distance) {
            if (points)
                points[count] = (int32_t)l;
            count++;
        }
    return count;
}

bool probe_locate(const Spec *spec, Cloud *const *clouds, size_t probe, Arena *arena,
                  IpdReport *report, ProbeSite *site) {
    Vec at = vec(spec->probes[probe].at);
    Pointer pointer = pointer_format("/probes/%zu/at", probe);
    Closest closest = find_closest(spec, clouds, &spec->probes[probe]);
    if (closest.distance == INFINITY)
        return report_fault(report, pointer,
                            "there is no body for this probe to follow. To read the flow at %s, "
                            "add \"fluid\": true.",
                            place_text(at, spec->domain.dim).text);

    const Cloud *cloud = clouds[closest.body];
    double spacings = closest.distance / cloud_spacing_at(cloud, closest.point);
    if (spacings > PROBE_REACH + TOLERANCE)
        return report_fault(report, pointer,
                            "%s is %.3g spacings from the nearest point, which is at %s in \"%s\". "
                            "A probe follows a point at most %d spacings away: move it onto the "
                            "body, or add \"fluid\": true to read the flow there.",
                            place_text(at, cloud->dim).text, spacings,
                            place_text(cloud_point(cloud, closest.point), cloud->dim).text,
                            spec->bodies[closest.body].name, PROBE_REACH);

    double tie = closest.distance + TIE * cloud->spacing;
    size_t count = list_within(cloud, at, tie, NULL);
    *site = (ProbeSite){closest.body, {count, ARENA_ARRAY(arena, int32_t, count), NULL}};
    if (!site->nearest.points)
        return report_fault(report, pointer, "there is not enough memory to place this probe.");
    list_within(cloud, at, tie, site->nearest.points);
    return true;
}
