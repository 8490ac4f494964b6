/* Two copies of the state, for going back.
 *
 * A run goes back to the older one. Trouble takes some steps to show, so the newer may hold its
 * beginnings; it becomes the older only when another interval has passed without any. */
#ifndef IPD_SIMULATION_SNAPSHOTS_H
#define IPD_SIMULATION_SNAPSHOTS_H

#include <stdint.h>

#include "base/arena.h"
#include "base/state.h"

/* Shows a subject's state to a visitor. */
typedef void StateSource(void *subject, const StateVisitor *visitor);

typedef struct {
    StateSource *source;
    void *subject;
    int threads;
    size_t bytes;
    char *copies[2];
    struct {
        int64_t steps[2];
        int64_t older, newer; /* which copy; the same one just after the start or a return */
    } book;
} Snapshots;

/* Takes the first, at step 0. Fails as the arena does. */
Snapshots snapshots_create(StateSource *source, void *subject, int threads, Arena *arena);

/* Call after each sound step: takes one if it is due. */
void snapshots_offer(Snapshots *snapshots, int64_t step);

/* Puts the subject back to the older one, and forgets the newer. */
void snapshots_go_back(Snapshots *snapshots);

int64_t snapshots_oldest_step(const Snapshots *snapshots);
void snapshots_visit_state(Snapshots *snapshots, const StateVisitor *visitor);

#endif
