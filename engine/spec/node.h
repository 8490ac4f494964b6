/* A value of the spec as the user wrote it, which knows where it is and so can take the blame. */
#ifndef IPD_SPEC_NODE_H
#define IPD_SPEC_NODE_H

#include <jansson.h>

#include "base/arena.h"
#include "base/report.h"
#include "spec/caps.h"
#include "spec/spec.h"

/* The state of one reading of a spec. */
typedef struct {
    const IpdSpecOptions *options;
    IpdReport *report;
    Arena *arena;
    Spec *spec;    /* as far as it has been read; dim and spacing are 0 while unknown */
    size_t faults; /* unlike the report's count, this has no ceiling */
    json_t *names; /* from each name of a body or probe to the pointer of its owner */
    const Shape *files[MAX_FILES];
    size_t file_count;
    bool sound_shape[MAX_BODIES]; /* for each body: enough was read to build its points */
    bool sound_probe[MAX_PROBES]; /* for each probe: it was read without a fault */
} Reader;

typedef struct Node {
    Reader *reader;
    json_t *value; /* NULL if it was left out */
    const struct Node *parent;
    const char *key; /* NULL for an item of a list */
    size_t index;
} Node;

/* A child refers to its parent, which must outlive it. A member that is `null` was left out. */
Node node_member(const Node *object, const char *key);
Node node_item(const Node *list, size_t index);
Pointer node_pointer(const Node *node);

/* 2 or 3, or 0 if the spec does not say. */
static inline int node_dim(const Node *node) {
    return node->reader->spec->domain.dim;
}

/* Returns NULL, so that a reader of a value can end with `return fault(...)`. */
json_t *fault(const Node *node, const char *format, ...) __attribute__((format(printf, 2, 3)));
void warning(const Node *node, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Text for a message, passed by value. */
typedef struct {
    char text[320];
} Phrase;

/* Appends as much as fits. */
void phrase_add(Phrase *phrase, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A value as JSON on one line, cut short if it is long. */
Phrase shown(const json_t *value);
Phrase shown_text(const char *text);
Phrase shown_vector(const double vector[3], int dim);

#endif
