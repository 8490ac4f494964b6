/* Memory that lives and dies with one object.
 *
 * An object takes all that it needs from its arena while it is set up, and one call frees it. A
 * failed request is remembered, so a run of requests needs one check. A zeroed Arena is empty. */
#ifndef IPD_BASE_ARENA_H
#define IPD_BASE_ARENA_H

#include <stdbool.h>
#include <stddef.h>

enum { CACHE_LINE = 64 };

typedef struct {
    struct ArenaBlock *blocks;
    size_t bytes; /* handed out so far */
    bool failed;
} Arena;

/* Zeroed and aligned to a cache line, or NULL. Large blocks cost nothing until they are touched. */
void *arena_take(Arena *arena, size_t count, size_t size);
char *arena_copy_text(Arena *arena, const char *text);
/* For a block that will be used whole. Sweeps over a large grid are up to a third faster so. */
void arena_prefer_huge_pages(void *block, size_t bytes);
void arena_free(Arena *arena);

#define ARENA_ARRAY(arena, type, count) ((type *)arena_take(arena, count, sizeof(type)))
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

#endif
