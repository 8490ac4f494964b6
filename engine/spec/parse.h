/* From text to a Spec: all the checks that need neither points nor files. */
#ifndef IPD_SPEC_PARSE_H
#define IPD_SPEC_PARSE_H

#include "spec/node.h"

/* Start `reader` with its options, report, arena and a zeroed spec. After IPD_BAD_SPEC the spec is
 * filled as far as it was sound. On IPD_OK, `*clean` is the clean form, kept in the arena. */
IpdStatus spec_parse(Reader *reader, const char *text, size_t size, const char **clean);

#endif
