#include "base/arena.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

struct ArenaBlock {
    struct ArenaBlock *next;
};

void *arena_take(Arena *arena, size_t count, size_t size) {
    size_t bytes = 0;
    struct ArenaBlock *block = NULL;
    if (!__builtin_mul_overflow(count, size, &bytes) && bytes < PTRDIFF_MAX / 2)
        block = calloc(1, sizeof *block + CACHE_LINE + bytes);
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    block->next = arena->blocks;
    arena->blocks = block;
    arena->bytes += bytes;
    char *start = (char *)(block + 1);
    return start + (CACHE_LINE - (uintptr_t)start % CACHE_LINE);
}

char *arena_copy_text(Arena *arena, const char *text) {
    size_t size = strlen(text) + 1;
    char *copy = arena_take(arena, size, 1);
    return copy ? memcpy(copy, text, size) : NULL;
}

void arena_prefer_huge_pages(void *block, size_t bytes) {
    enum { HUGE_PAGE = 2 << 20 };
    const size_t skipped = -(uintptr_t)block % HUGE_PAGE;
    if (bytes >= skipped + HUGE_PAGE) /* only advice, so a refusal does no harm */
        madvise((char *)block + skipped, (bytes - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
}

void arena_free(Arena *arena) {
    struct ArenaBlock *block = arena->blocks;
    *arena = (Arena){0}; /* first, since an arena may lie inside one of its own blocks */
    while (block) {
        struct ArenaBlock *next = block->next;
        free(block);
        block = next;
    }
}
