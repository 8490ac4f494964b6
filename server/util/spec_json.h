/* What a check finds, as JSON. The command line and the service share these forms. */
#ifndef IPD_UTIL_SPEC_JSON_H
#define IPD_UTIL_SPEC_JSON_H

#include "ipd.h"

#include <jansson.h>

/* [{pointer, detail}], with the line and column of a syntax error. */
json_t *findings_json(const IpdReport *report, IpdSeverity severity);

json_t *estimate_json(const IpdEstimate *estimate);

/* A new list of the shapes in a spec whose type is "file". They are the spec's own objects. */
json_t *file_shapes_of(json_t *spec);

#endif
