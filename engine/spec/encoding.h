/* From text as people save it to UTF-8. */
#ifndef IPD_SPEC_ENCODING_H
#define IPD_SPEC_ENCODING_H

#include "ipd.h"

typedef struct {
    char *bytes; /* with a NUL after the last, though there may be others before it */
    size_t size;
} Text;

/* Takes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Windows-1252. On IPD_OK
 * the caller frees `text->bytes`. */
IpdStatus text_decode(const char *bytes, size_t size, IpdReport *report, Text *text);

/* The line and the column, in characters, of a byte. Both count from 1. */
void text_locate(const Text *text, size_t offset, int *line, int *column);

#endif
