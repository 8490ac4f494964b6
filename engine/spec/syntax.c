/* jansson does the parsing. One pass before it blanks what strict JSON forbids (comments, trailing
 * commas), finds every duplicate key, and enforces the limits before a tree takes any memory. It
 * moves no byte, so jansson's offsets are those of the user's text. */
#include "spec/syntax.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "spec/caps.h"
#include "spec/json_text.h"
#include "spec/node.h"
#include "spec/syntax_error.h"

/* An object or a list that is still open. */
typedef struct {
    Node entry;   /* where its current entry is */
    json_t *keys; /* from each key so far to the line of its first use; NULL in a list */
} Level;

typedef struct {
    const Text *text;
    char *strict; /* a copy of the text, in which blanks are made */
    IpdReport *report;
    Reader reader;                 /* its report holds the duplicate keys */
    Level levels[MAX_NESTING + 1]; /* the first stands for the whole text */
    int depth;
    size_t values;
    TextPlace last_key;
    char previous;       /* the first byte of the last token */
    char *comma;         /* the last token, if it was a comma after a value */
    const char *unended; /* a comment that ran to the end of the text */
} Scan;

/* Spaces that come with text from web pages and word processors, and DOS's end of file. */
static const char *const ODD_SPACES[] = {"\xC2\xA0",     "\xE2\x80\x8B", "\xE2\x80\xAF",
                                         "\xE3\x80\x80", "\xEF\xBB\xBF", "\x1A"};

/* The length of the comment or odd space that starts at `at`, or 0. */
static size_t blank_length(Scan *scan, const char *at) {
    size_t length = 0;
    if (at[0] == '#' || (at[0] == '/' && at[1] == '/')) {
        length = strcspn(at, "\r\n");
    } else if (at[0] == '/' && at[1] == '*') {
        const char *end = strstr(at + 2, "*/");
        if (end)
            return (size_t)(end + 2 - at);
        length = strlen(at);
    }
    if (length && !at[length + strspn(at + length, "\r\n")])
        scan->unended = scan->text->bytes + (at - scan->strict);
    for (size_t i = 0; i < COUNT_OF(ODD_SPACES) && !length && !isprint((unsigned char)*at); i++)
        if (strncmp(at, ODD_SPACES[i], strlen(ODD_SPACES[i])) == 0)
            length = strlen(ODD_SPACES[i]);
    return length;
}

static size_t token_length(const char *at) {
    if (strchr("{}[],:", *at))
        return 1;
    if (*at != '"')
        return 1 + strcspn(at + 1, "{}[],:\"/# \t\r\n\xC2\xE2\xE3\xEF");
    size_t length = 1;
    while (at[length] && at[length] != '"')
        length += at[length] == '\\' && at[length + 1] ? 2 : 1;
    return length + (at[length] == '"');
}

static void note_key(Scan *scan, const char *token, size_t length) {
    Level *level = &scan->levels[scan->depth];
    json_t *string = json_loadb(token, length, JSON_DECODE_ANY, NULL);
    const char *key = string ? json_string_value(string) : ""; /* if not, the parse will fail */
    const json_t *first_line = json_object_get(level->keys, key);
    scan->last_key = text_locate(scan->text, scan->last_key, (size_t)(token - scan->strict));
    if (!first_line)
        json_object_set_new(level->keys, key, json_integer(scan->last_key.line));
    void *kept = json_object_iter_at(level->keys, key);
    level->entry.key = kept ? json_object_iter_key(kept) : "";
    json_decref(string);
    if (first_line && scan->reader.faults < REPORT_LIMIT)
        fault(&level->entry,
              "%s is a duplicate key: it is given on line %d, and again at line %d, column %d. "
              "Keep one of them.",
              shown_text(level->entry.key).text, (int)json_integer_value(first_line),
              scan->last_key.line, scan->last_key.column);
}

static IpdStatus open_level(Scan *scan, const char *bracket) {
    if (scan->depth == MAX_NESTING) {
        TextPlace place = text_locate(scan->text, TEXT_START, (size_t)(bracket - scan->strict));
        report_syntax_error(scan->report, place.line, place.column,
                            "the nesting is too deep here. The limit is %d levels.", MAX_NESTING);
        return IPD_BAD_SYNTAX;
    }
    const Node *parent = &scan->levels[scan->depth].entry;
    scan->levels[++scan->depth] = (Level){
        .entry = {.reader = &scan->reader, .parent = parent},
        .keys = *bracket == '{' ? json_object() : NULL,
    };
    return IPD_OK;
}

static void close_level(Scan *scan) {
    if (scan->depth > 0)
        json_decref(scan->levels[scan->depth--].keys);
}

/* Blames the longest of the lists that are open. */
static IpdStatus refuse_too_many_values(Scan *scan) {
    const Node *longest = &scan->levels[scan->depth > 0].entry;
    for (int i = 1; i <= scan->depth; i++)
        if (scan->levels[i].entry.index > longest->index)
            longest = &scan->levels[i].entry;
    report_fault(
        scan->report, node_pointer(longest->parent ? longest->parent : longest),
        "there are too many values. The limit is %d in the whole spec; give a detailed shape as "
        "a file.",
        MAX_VALUES);
    return IPD_BAD_SPEC;
}

static IpdStatus take_token(Scan *scan, char *token, size_t length) {
    Level *level = &scan->levels[scan->depth];
    char *comma = scan->comma, previous = scan->previous;
    scan->previous = *token;
    scan->comma = NULL;
    if (*token == ',') {
        level->entry.index++;
        scan->comma = strchr("{[,:", previous) ? NULL : token;
    } else if (*token == '}' || *token == ']') {
        if (comma)
            *comma = ' ';
        close_level(scan);
    } else if (*token != ':') {
        bool is_key = level->keys && *token == '"' && (previous == '{' || previous == ',');
        /* A key and its value count once, but a run of keys with no values must count too. */
        if (previous != ':' && ++scan->values > MAX_VALUES)
            return refuse_too_many_values(scan);
        if (is_key)
            note_key(scan, token, length);
        else if (*token == '{' || *token == '[')
            return open_level(scan, token);
    }
    return IPD_OK;
}

static IpdStatus make_strict(Scan *scan) {
    IpdStatus status = IPD_OK;
    for (char *at = scan->strict; status == IPD_OK;) {
        at += strspn(at, " \t\r\n");
        if (!*at)
            break;
        size_t length = blank_length(scan, at);
        if (length) {
            memset(at, ' ', length);
        } else {
            length = token_length(at);
            status = take_token(scan, at, length);
        }
        at += length;
    }
    while (scan->depth > 0)
        close_level(scan);
    return status;
}

/* Duplicate keys count only in a text that parses: before that, what is a key is a guess. */
static IpdStatus parse_text(const Text *text, IpdReport *report, json_t **tree) {
    char *strict = malloc(text->size + 1);
    Scan scan = {.text = text, .strict = strict, .report = report, .last_key = TEXT_START};
    scan.reader.report = ipd_report_create();
    scan.levels[0].entry.reader = &scan.reader;
    IpdStatus status = IPD_NO_MEMORY;
    if (strict && scan.reader.report) {
        memcpy(strict, text->bytes, text->size + 1);
        status = make_strict(&scan);
    }
    json_error_t error;
    if (status == IPD_OK)
        *tree = json_loadb(strict, text->size, SYNTAX_FLAGS, &error);
    if (status == IPD_OK && !*tree) {
        syntax_error_explain(text, &error, scan.unended, report);
        status = IPD_BAD_SYNTAX;
    } else if (status == IPD_OK && scan.reader.faults) {
        report_append(report, scan.reader.report);
        status = IPD_BAD_SPEC;
    }
    ipd_report_destroy(scan.reader.report);
    free(strict);
    return status;
}

IpdStatus syntax_parse(const char *bytes, size_t size, IpdReport *report, json_t **tree) {
    *tree = NULL;
    if (size > MAX_SPEC_BYTES) {
        report_fault(report, pointer_format("%s", ""),
                     "the text is too large. The limit is %d MiB; give a detailed shape as a file.",
                     MAX_SPEC_BYTES >> 20);
        return IPD_BAD_SPEC;
    }
    Text text;
    IpdStatus status = text_decode(bytes, size, report, &text);
    if (status != IPD_OK)
        return status;
    status = parse_text(&text, report, tree);
    free(text.bytes);
    return status;
}

char *ipd_json_clean(const char *text, size_t size, IpdReport *report) {
    json_t *tree;
    char *clean = syntax_parse(text, size, report, &tree) == IPD_OK ? json_text(tree) : NULL;
    json_decref(tree);
    return clean;
}
