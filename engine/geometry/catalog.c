/* An open hash table, never more than two thirds full. */
#include "geometry/catalog.h"

#include <string.h>

typedef struct CatalogEntry {
    Key key;
    int32_t number;
    bool used;
} CatalogEntry;

/* The finalizer of SplitMix64. */
static uint64_t scramble(uint64_t bits) {
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return bits ^ bits >> 31;
}

Key key_add(Key key, uint64_t part, uint64_t weight) {
    uint64_t low = scramble(part + 0x9E3779B97F4A7C15U);
    return (Key){key.low + weight * low, key.high + weight * scramble(low)};
}

Key key_of_place(Vec x) {
    uint64_t bits[3];
    x = vec_add(x, (Vec){0}); /* -0 becomes 0 */
    memcpy(bits, x.at, sizeof bits);
    return key_add(key_add(key_of(bits[0]), bits[1], 3), bits[2], 9);
}

static CatalogEntry *slot_of(const Catalog *catalog, Key key) {
    for (size_t i = scramble(key.low);; i++) {
        CatalogEntry *entry = &catalog->entries[i & (catalog->room - 1)];
        if (!entry->used || (entry->key.low == key.low && entry->key.high == key.high))
            return entry;
    }
}

int32_t catalog_find(const Catalog *catalog, Key key) {
    const CatalogEntry *entry = catalog->room ? slot_of(catalog, key) : NULL;
    return entry && entry->used ? entry->number : NOT_LISTED;
}

static bool grow(Catalog *catalog, Arena *arena) {
    Catalog larger = {.count = catalog->count, .room = catalog->room ? 2 * catalog->room : 64};
    larger.entries = ARENA_ARRAY(arena, CatalogEntry, larger.room);
    if (!larger.entries)
        return false;
    for (size_t i = 0; i < catalog->room; i++)
        if (catalog->entries[i].used)
            *slot_of(&larger, catalog->entries[i].key) = catalog->entries[i];
    *catalog = larger;
    return true;
}

int32_t *catalog_entry(Catalog *catalog, Arena *arena, Key key) {
    if (3 * catalog->count >= 2 * catalog->room && !grow(catalog, arena))
        return NULL;
    CatalogEntry *entry = slot_of(catalog, key);
    if (!entry->used) {
        *entry = (CatalogEntry){key, NOT_LISTED, true};
        catalog->count++;
    }
    return &entry->number;
}
