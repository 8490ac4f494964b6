#include "util/spec_json.h"

#include "util/buffer.h"

#include <strings.h>

json_t *findings_json(const IpdReport *report, IpdSeverity severity) {
    json_t *list = json_array();
    for (size_t i = 0; i < ipd_report_count(report, severity); i++) {
        const IpdFinding *finding = ipd_report_finding(report, severity, i);
        json_t *entry = json_pack("{so so}", "pointer", json_from_text(finding->pointer), "detail",
                                  json_from_text(finding->detail));
        if (finding->line > 0)
            json_object_update_new(
                entry, json_pack("{si si}", "line", finding->line, "column", finding->column));
        json_array_append_new(list, entry);
    }
    return list;
}

json_t *estimate_json(const IpdEstimate *estimate) {
    json_t *json = json_object();
    json_object_set_new(json, "dimension", json_integer(estimate->dimension));
    json_object_set_new(json, "threads", json_integer(estimate->threads));
    json_object_set_new(json, "cells", json_integer(estimate->cells));
    json_object_set_new(json, "points", json_integer(estimate->points));
    json_object_set_new(json, "bonds", json_integer(estimate->bonds));
    json_object_set_new(json, "steps", json_integer(estimate->steps));
    json_object_set_new(json, "memory_bytes", json_integer(estimate->memory_bytes));
    json_object_set_new(json, "disk_bytes", json_integer(estimate->disk_bytes));
    json_object_set_new(json, "step", json_real(estimate->step));
    json_object_set_new(json, "seconds", json_real(estimate->seconds));
    json_object_set_new(json, "time_limit", json_real(estimate->time_limit));
    return json;
}

static void gather_file_shapes(json_t *node, json_t *shapes) {
    if (strcasecmp(member_text(node, "type"), "file") == 0)
        json_array_append(shapes, node);
    for (size_t i = 0; i < json_array_size(node); i++)
        gather_file_shapes(json_array_get(node, i), shapes);
    for (void *at = json_object_iter(node); at; at = json_object_iter_next(node, at))
        gather_file_shapes(json_object_iter_value(at), shapes);
}

json_t *file_shapes_of(json_t *spec) {
    json_t *shapes = json_array();
    gather_file_shapes(spec, shapes);
    return shapes;
}
