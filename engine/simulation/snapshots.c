#include "simulation/snapshots.h"

#include <string.h>

#include "base/threads.h"

/* Steps between snapshots. One costs about a fifth of a step. */
enum { INTERVAL = 40 };

/* Threads share a copy in pieces of this many bytes. */
enum { PIECE = 1 << 15 };

typedef struct {
    char *to;
    const char *from;
    size_t bytes;
} Copy;

static void copy_pieces(void *context, size_t begin, size_t end, int thread) {
    (void)thread;
    const Copy *copy = context;
    size_t first = begin * PIECE, last = end * PIECE < copy->bytes ? end * PIECE : copy->bytes;
    memcpy(copy->to + first, copy->from + first, last - first);
}

/* A visitor's place in a snapshot. */
typedef struct {
    char *at;
    int threads;
    bool restoring;
} Cursor;

static void copy_part(void *context, const char *name, void *data, size_t bytes) {
    (void)name;
    Cursor *cursor = context;
    Copy copy =
        cursor->restoring ? (Copy){data, cursor->at, bytes} : (Copy){cursor->at, data, bytes};
    parallel_for(cursor->threads, (bytes + PIECE - 1) / PIECE, copy_pieces, &copy);
    cursor->at += bytes;
}

static void transfer(const Snapshots *snapshots, int64_t copy, bool restoring) {
    Cursor cursor = {snapshots->copies[copy & 1], snapshots->threads, restoring};
    snapshots->source(snapshots->subject, &(StateVisitor){copy_part, &cursor});
}

static void add_size(void *context, const char *name, void *data, size_t bytes) {
    (void)name;
    (void)data;
    *(size_t *)context += bytes;
}

Snapshots snapshots_create(StateSource *source, void *subject, int threads, Arena *arena) {
    Snapshots snapshots = {.source = source, .subject = subject, .threads = threads};
    source(subject, &(StateVisitor){add_size, &snapshots.bytes});
    for (int i = 0; i < 2; i++)
        snapshots.copies[i] = ARENA_ARRAY(arena, char, snapshots.bytes);
    if (!arena->failed)
        transfer(&snapshots, 0, false);
    return snapshots;
}

void snapshots_offer(Snapshots *snapshots, int64_t step) {
    if (step % INTERVAL != 0)
        return;
    snapshots->book.older = snapshots->book.newer & 1;
    snapshots->book.newer = 1 - snapshots->book.older;
    snapshots->book.steps[snapshots->book.newer] = step;
    transfer(snapshots, snapshots->book.newer, false);
}

void snapshots_go_back(Snapshots *snapshots) {
    snapshots->book.newer = snapshots->book.older;
    transfer(snapshots, snapshots->book.older, true);
}

int64_t snapshots_oldest_step(const Snapshots *snapshots) {
    return snapshots->book.steps[snapshots->book.older & 1];
}

void snapshots_visit_state(Snapshots *snapshots, const StateVisitor *visitor) {
    state_visit(visitor, "snapshots.book", &snapshots->book, sizeof snapshots->book);
    for (int i = 0; i < 2; i++)
        state_visit(visitor, "snapshots.copy", snapshots->copies[i], snapshots->bytes);
}
