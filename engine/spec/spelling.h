/* Matching words as people type them. */
#ifndef IPD_SPEC_SPELLING_H
#define IPD_SPEC_SPELLING_H

#include <stdbool.h>

/* Whether two words differ only in case, spaces, hyphens and underscores. */
bool spelling_same(const char *typed, const char *word);

/* The best of the words offered so far. Start it with `typed` alone. */
typedef struct {
    const char *typed;
    const char *word; /* NULL while none is near */
    int distance;
} Nearest;

void nearest_offer(Nearest *nearest, const char *word);

#endif
