#include "geometry/scanner.h"

#include <errno.h>
#include <stdlib.h>

static const char SPACES[] = " \t\r\n\f\v";

static size_t line_number(const Scanner *scanner, const char *at) {
    size_t line = 1;
    for (const char *c = scanner->bytes.start; c < at; c++)
        line += *c == '\n' || (*c == '\r' && c[1] != '\n');
    return line;
}

bool scan_fail(Scanner *scanner, Bytes found, const char *expected) {
    if (scanner->failed)
        return false;
    scanner->failed = true;
    if (found.end == scanner->bytes.end)
        return file_fault(scanner->file, "is cut off: it ends within %s. Save or copy it again.",
                          scanner->within);
    if (scanner->binary)
        return file_fault(scanner->file, "is damaged at byte %td, in %s: %s should be there.",
                          found.start - scanner->bytes.start, scanner->within, expected);
    return file_fault(scanner->file, "has \"%s\" on line %zu, in %s, where %s should be.",
                      excerpt_of(found.start, found.end).text, line_number(scanner, found.start),
                      scanner->within, expected);
}

Bytes scan_word(Scanner *scanner) {
    if (scanner->failed)
        return (Bytes){scanner->at, scanner->at};
    const char *start = scanner->at + strspn(scanner->at, SPACES);
    scanner->at = start + strcspn(start, SPACES);
    if (scanner->at == start && start < scanner->bytes.end)
        scanner->at++; /* a NUL is a word of its own */
    return (Bytes){start, scanner->at};
}

bool word_is(Bytes word, const char *text) {
    size_t length = (size_t)(word.end - word.start);
    return length == strlen(text) && strncasecmp(word.start, text, length) == 0;
}

bool scan_expect(Scanner *scanner, const char *text) {
    Bytes word = scan_word(scanner);
    return word_is(word, text) || scan_fail(scanner, word, text);
}

Bytes scan_line(Scanner *scanner) {
    Bytes line = {scanner->at, scanner->at + strcspn(scanner->at, "\r\n")};
    scanner->at = line.end + (*line.end == '\r');
    scanner->at += *scanner->at == '\n';
    return line;
}

/* Little-endian, unless the file is swapped. */
static uint64_t scan_bits(Scanner *scanner, size_t size) {
    if ((size_t)(scanner->bytes.end - scanner->at) < size)
        scan_fail(scanner, (Bytes){scanner->at, scanner->bytes.end}, "a number");
    if (scanner->failed)
        return 0;
    uint64_t bits = 0;
    for (size_t i = 0; i < size; i++)
        bits = bits << 8 | (unsigned char)scanner->at[scanner->swapped ? i : size - 1 - i];
    scanner->at += size;
    return bits;
}

int64_t scan_integer(Scanner *scanner, size_t size) {
    if (scanner->binary) {
        uint64_t bits = scan_bits(scanner, size);
        return size == 4 ? (int32_t)bits : (int64_t)bits;
    }
    Bytes word = scan_word(scanner);
    char *end;
    errno = 0;
    int64_t value = strtoll(word.start, &end, 10);
    if (end == word.start || end != word.end || errno)
        scan_fail(scanner, word, "a whole number");
    return scanner->failed ? 0 : value;
}

static double real_from_bits(uint64_t bits, size_t size) {
    union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)bits};
    union {
        uint64_t bits;
        double value;
    } wide = {bits};
    return size == 4 ? narrow.value : wide.value;
}

double scan_real(Scanner *scanner, size_t size) {
    if (scanner->binary)
        return real_from_bits(scan_bits(scanner, size), size);
    Bytes word = scan_word(scanner);
    char *end;
    double value = strtod(word.start, &end);
    if (end == word.start || end != word.end)
        scan_fail(scanner, word, "a number");
    return scanner->failed ? 0 : value;
}

Vec scan_place(Scanner *scanner, size_t size) {
    Vec x;
    for (int axis = 0; axis < 3; axis++) {
        const char *start = scanner->at + (scanner->binary ? 0 : strspn(scanner->at, SPACES));
        x.at[axis] = scan_real(scanner, size);
        if (!(fabs(x.at[axis]) <= LARGEST_COORDINATE))
            scan_fail(scanner, (Bytes){start, scanner->at}, "a finite coordinate");
    }
    return x;
}
