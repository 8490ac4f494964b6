/* JSON whose numbers keep every bit, in no more digits than that takes: 0.1 stays 0.1. */
#ifndef IPD_UTIL_EXACT_JSON_H
#define IPD_UTIL_EXACT_JSON_H

#include "util/buffer.h"

/* Every number becomes a real. NULL if `text` is NULL or is not JSON. */
json_t *exact_json_parse(const char *text);

/* Adds a value on one line. NULL is written as null. */
void exact_json_add(Buffer *out, const json_t *value);

/* The same as a string, which the caller frees. */
char *exact_json_text(const json_t *value);

#endif
