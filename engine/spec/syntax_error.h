/* Saying why a text is not JSON, in terms of what its writer most likely did. */
#ifndef IPD_SPEC_SYNTAX_ERROR_H
#define IPD_SPEC_SYNTAX_ERROR_H

#include <jansson.h>

#include "spec/encoding.h"

/* `unended` points to a comment in `text` that ran to its end, or is NULL. */
void syntax_error_explain(const Text *text, const json_error_t *error, const char *unended,
                          IpdReport *report);

#endif
