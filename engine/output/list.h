/* A growing array that a checkpoint can save and restore. Set the first two fields, and zero the
 * rest. */
#ifndef IPD_OUTPUT_LIST_H
#define IPD_OUTPUT_LIST_H

#include <stdbool.h>

#include "base/state.h"

typedef struct {
    size_t item_bytes;
    size_t limit; /* of items, so that a false count cannot take all the memory */
    size_t count, room;
    char *items;
    bool failed; /* there was no room for what a visitor put in */
} List;

static inline void *list_item(const List *list, size_t index) {
    return list->items + index * list->item_bytes;
}

/* Room for one more item at the end, or NULL. */
void *list_add(List *list);
void list_remove_first(List *list, size_t count);
void list_free(List *list);

/* Shows the count, makes room for whatever that then is, and shows the items. */
void list_visit_state(List *list, const char *name, const StateVisitor *visitor);

#endif
