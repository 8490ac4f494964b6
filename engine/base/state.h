/* The state of an object: the bytes that decide its future.
 *
 * An object shows them to a visitor, which copies them out or in. One function so serves snapshots
 * and checkpoints, in both directions. The names, sizes and order of the parts follow from the
 * spec alone, never from the threads or the instruction set: they are the checkpoint's format. */
#ifndef IPD_BASE_STATE_H
#define IPD_BASE_STATE_H

#include <stddef.h>

typedef struct {
    void (*visit)(void *context, const char *name, void *data, size_t bytes);
    void *context;
} StateVisitor;

static inline void state_visit(const StateVisitor *visitor, const char *name, void *data,
                               size_t bytes) {
    visitor->visit(visitor->context, name, data, bytes);
}

#endif
