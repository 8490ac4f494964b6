/* Writing JSON for people to read. jansson would print 0.1 with 17 digits, and give each component
 * of a vector a line of its own. */
#ifndef IPD_SPEC_JSON_TEXT_H
#define IPD_SPEC_JSON_TEXT_H

#include <jansson.h>
#include <stdbool.h>

/* Indented, with a line end at the end. The caller frees the text. NULL if memory runs out. */
char *json_text(const json_t *value);

/* As much as fits in `buffer`, on one line. Returns whether that was all. */
bool json_text_start(const json_t *value, char *buffer, size_t size);

#endif
