#include "spec/node.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "spec/json_text.h"

enum { SHOWN_BYTES = 80 };

Node node_member(const Node *object, const char *key) {
    json_t *value = json_object_get(object->value, key);
    return (Node){object->reader, json_is_null(value) ? NULL : value, object, key, 0};
}

Node node_item(const Node *list, size_t index) {
    return (Node){list->reader, json_array_get(list->value, index), list, NULL, index};
}

/* RFC 6901 escapes ~ and /. A control character, which would reach a terminal, becomes ?. */
static void add_steps(Phrase *path, const Node *node) {
    if (!node->parent)
        return;
    add_steps(path, node->parent);
    if (!node->key) {
        phrase_add(path, "/%zu", node->index);
        return;
    }
    phrase_add(path, "/");
    for (const char *c = node->key; *c && strlen(path->text) + 1 < sizeof path->text; c++) {
        if (*c == '~' || *c == '/')
            phrase_add(path, "~%d", *c == '/');
        else
            phrase_add(path, "%c", (unsigned char)*c < ' ' ? '?' : *c);
    }
}

Pointer node_pointer(const Node *node) {
    Phrase path = {""};
    add_steps(&path, node);
    return pointer_format("%s", path.text);
}

static void add_finding(const Node *node, IpdSeverity severity, const char *format,
                        va_list arguments) {
    IpdReport *report = node->reader->report;
    if (ipd_report_count(report, severity) == REPORT_LIMIT)
        return;
    char detail[2048]; /* longer than the report's own buffer, which cuts between characters */
    vsnprintf(detail, sizeof detail, format, arguments);
    if (severity == IPD_FAULT)
        report_fault(report, node_pointer(node), "%s", detail);
    else
        report_warning(report, node_pointer(node), "%s", detail);
}

json_t *fault(const Node *node, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_finding(node, IPD_FAULT, format, arguments);
    va_end(arguments);
    node->reader->faults++;
    return NULL;
}

void warning(const Node *node, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_finding(node, IPD_WARNING, format, arguments);
    va_end(arguments);
}

void phrase_add(Phrase *phrase, const char *format, ...) {
    size_t used = strlen(phrase->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase->text + used, sizeof phrase->text - used, format, arguments);
    va_end(arguments);
}

Phrase shown(const json_t *value) {
    Phrase phrase = {""};
    if (json_text_start(value, phrase.text, SHOWN_BYTES))
        return phrase;
    size_t end = SHOWN_BYTES - sizeof "...";
    while (((unsigned char)phrase.text[end] & 0xC0) == 0x80)
        end--;
    memcpy(phrase.text + end, "...", sizeof "...");
    return phrase;
}

Phrase shown_text(const char *text) {
    json_t *value = json_string(text);
    Phrase phrase = value ? shown(value) : (Phrase){"text that is not UTF-8"};
    json_decref(value);
    return phrase;
}

Phrase shown_vector(const double vector[3], int dim) {
    Phrase phrase = {""};
    for (int a = 0; a < dim; a++)
        phrase_add(&phrase, "%s%.9g", a ? ", " : "[", vector[a]);
    phrase_add(&phrase, "]");
    return phrase;
}
