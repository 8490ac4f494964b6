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

/* A byte of a text. Its line, and its column in characters, count from 1. */
typedef struct {
    size_t offset;
    int line, column;
} TextPlace;

#define TEXT_START ((TextPlace){0, 1, 1})

/* The place of the byte at `offset`, found by counting on from an earlier place. */
TextPlace text_locate(const Text *text, TextPlace from, size_t offset);

#endif
