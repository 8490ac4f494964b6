/* Reads words and numbers from a file, as text or in binary.
 *
 * The first fault is reported and remembered. Every read after it gives 0, so a run of reads needs
 * one check, and a loop over a count from the file must end when `failed` is set. */
#ifndef IPD_GEOMETRY_SCANNER_H
#define IPD_GEOMETRY_SCANNER_H

#include "geometry/file.h"

typedef struct {
    BodyFile *file;
    Bytes bytes;
    const char *at;
    const char *within; /* the part of the file, for messages: "its $Nodes section" */
    bool binary, swapped, failed;
} Scanner;

/* The next run of characters between spaces, which is empty at the end of the file. */
Bytes scan_word(Scanner *scanner);
bool word_is(Bytes word, const char *text);

/* Reads a word that must come next. */
bool scan_expect(Scanner *scanner, const char *text);

/* Passes the rest of the line, and returns it without its end. */
Bytes scan_line(Scanner *scanner);

/* `size` is that of the binary form: 4 or 8 bytes. */
int64_t scan_integer(Scanner *scanner, size_t size);
double scan_real(Scanner *scanner, size_t size);
Vec scan_place(Scanner *scanner, size_t size);

/* Reports that something else was expected here, or that the file is cut off. Returns false. */
bool scan_fail(Scanner *scanner, Bytes found, const char *expected);

#endif
