#include "output/list.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static bool make_room(List *list, uint64_t count) {
    if (count <= list->room)
        return true;
    if (count > list->limit)
        return false;
    size_t room = count > 2 * list->room ? count : 2 * list->room;
    char *items = realloc(list->items, room * list->item_bytes);
    if (!items)
        return false;
    list->items = items;
    list->room = room;
    return true;
}

void *list_add(List *list) {
    return make_room(list, list->count + 1) ? list_item(list, list->count++) : NULL;
}

void list_remove_first(List *list, size_t count) {
    list->count -= count;
    memmove(list->items, list_item(list, count), list->count * list->item_bytes);
}

void list_free(List *list) {
    free(list->items);
}

void list_visit_state(List *list, const char *name, const StateVisitor *visitor) {
    uint64_t count = list->count;
    state_visit(visitor, name, &count, sizeof count);
    list->failed = !make_room(list, count);
    list->count = list->failed ? 0 : count;
    if (list->count > 0)
        state_visit(visitor, name, list->items, list->count * list->item_bytes);
}
