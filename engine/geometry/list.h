/* An array that grows within an arena, for input whose length is not known or not to be trusted. */
#ifndef IPD_GEOMETRY_LIST_H
#define IPD_GEOMETRY_LIST_H

#include <string.h>

#include "base/arena.h"

#define LIST_OF(type)                                                                              \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, room;                                                                        \
    }

/* Appends an item, which may move the others. False if memory runs out. */
#define LIST_ADD(arena, list, item)                                                                \
    ((list)->items = list_make_room(arena, (list)->items, (list)->count, &(list)->room,            \
                                    sizeof *(list)->items),                                        \
     (list)->count < (list)->room && ((list)->items[(list)->count++] = (item), true))

/* Returns where the items now are. If memory runs out, they and `room` stay as they were. */
static inline void *list_make_room(Arena *arena, void *items, size_t count, size_t *room,
                                   size_t size) {
    void *larger = count < *room ? NULL : arena_take(arena, 2 * count + 16, size);
    if (!larger)
        return items;
    if (count > 0)
        memcpy(larger, items, count * size);
    *room = 2 * count + 16;
    return larger;
}

#endif
