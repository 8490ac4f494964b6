#include "spec/encoding.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "base/arena.h"
#include "base/report.h"

/* JSON begins with an ASCII character, so zero bytes show a wide encoding even without a mark. */
static const struct {
    const char *name, *mark;
    size_t mark_size;
    const char *zeros; /* which of the first bytes are zero */
} ENCODINGS[] = {
    {"UTF-32LE", "\xFF\xFE\0\0", 4, "x000"}, {"UTF-32BE", "\0\0\xFE\xFF", 4, "000x"},
    {"UTF-16LE", "\xFF\xFE", 2, "x0"},       {"UTF-16BE", "\xFE\xFF", 2, "0x"},
    {"UTF-8", "\xEF\xBB\xBF", 3, NULL},
};

static bool has_zeros(const char *bytes, size_t size, const char *zeros) {
    for (size_t i = 0; zeros[i]; i++)
        if (i == size || (bytes[i] == 0) != (zeros[i] == '0'))
            return false;
    return true;
}

/* The encoding that the first bytes announce, or NULL. */
static const char *announced_encoding(const char *bytes, size_t size) {
    for (size_t i = 0; i < COUNT_OF(ENCODINGS); i++) {
        size_t mark_size = ENCODINGS[i].mark_size;
        if (size >= mark_size && memcmp(bytes, ENCODINGS[i].mark, mark_size) == 0)
            return ENCODINGS[i].name;
        if (ENCODINGS[i].zeros && has_zeros(bytes, size, ENCODINGS[i].zeros))
            return ENCODINGS[i].name;
    }
    return NULL;
}

static bool continues(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* Whether more characters are well-formed UTF-8 than are not. Such a text is UTF-8 with stray
 * bytes, and would come out garbled as Windows-1252. */
static bool is_mostly_utf8(const char *bytes, size_t size) {
    ptrdiff_t lead = 0;
    for (size_t i = 0; i < size; i++) {
        if ((unsigned char)bytes[i] >= 0xC0)
            lead += i + 1 < size && continues(bytes[i + 1]) ? 1 : -1;
        else if (continues(bytes[i]) && (i == 0 || (unsigned char)bytes[i - 1] < 0x80))
            lead--;
    }
    return lead > 0;
}

/* No byte of any of these encodings becomes more than this many of UTF-8. */
enum { GROWTH = 3 };

/* Converts up to the first byte that is wrong, and returns whether there was none. */
static bool convert(const char *encoding, const char *bytes, size_t size, Text *text) {
    char *in = (char *)bytes, *out = text->bytes;
    size_t room = GROWTH * size;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter != -1) {
        iconv(converter, &in, &size, &out, &room);
        iconv_close(converter);
    }
    *out = '\0';
    text->size = (size_t)(out - text->bytes);
    return size == 0;
}

static void drop_marks(Text *text) {
    size_t start = 0;
    while (strncmp(text->bytes + start, "\xEF\xBB\xBF", 3) == 0)
        start += 3;
    text->size -= start;
    memmove(text->bytes, text->bytes + start, text->size + 1);
}

IpdStatus text_decode(const char *bytes, size_t size, IpdReport *report, Text *text) {
    *text = (Text){malloc(GROWTH * size + 1), 0};
    if (!text->bytes)
        return IPD_NO_MEMORY;
    const char *encoding = announced_encoding(bytes, size);
    if (!encoding && is_mostly_utf8(bytes, size))
        encoding = "UTF-8";
    bool whole = convert(encoding ? encoding : "UTF-8", bytes, size, text) ||
                 (!encoding && convert("WINDOWS-1252", bytes, size, text));
    drop_marks(text);
    if (whole)
        return IPD_OK;

    TextPlace place = text_locate(text, TEXT_START, text->size);
    report_syntax_error(report, place.line, place.column,
                        "the text is not valid %s from here on. Save it as UTF-8; with curl, send "
                        "any other encoding with --data-binary.",
                        encoding ? encoding : "UTF-8 or Windows-1252");
    free(text->bytes);
    return IPD_BAD_SYNTAX;
}

TextPlace text_locate(const Text *text, TextPlace from, size_t offset) {
    TextPlace place = from;
    for (; place.offset < offset && place.offset < text->size; place.offset++) {
        const char *c = text->bytes + place.offset;
        if (*c == '\n' || (*c == '\r' && c[1] != '\n')) {
            place.line++;
            place.column = 1;
        } else if (!continues(*c)) {
            place.column++;
        }
    }
    return place;
}
