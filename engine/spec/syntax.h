/* From JSON as people save it to a tree of values. */
#ifndef IPD_SPEC_SYNTAX_H
#define IPD_SPEC_SYNTAX_H

#include <jansson.h>

#include "ipd.h"

enum { SYNTAX_FLAGS = JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL | JSON_ALLOW_NUL };

/* Every number in the tree is a real. A duplicate key gives IPD_BAD_SPEC and still a tree, so that
 * the other faults can be found too; any other failure leaves `*tree` NULL. */
IpdStatus syntax_parse(const char *bytes, size_t size, IpdReport *report, json_t **tree);

#endif
