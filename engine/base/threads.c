/* A team is one long OpenMP region, whose leader posts loops for the others to share.
 *
 * A small job has a dozen loops in a step of a tenth of a millisecond, so a region for each loop
 * would cost as much as the second thread gives. And OpenMP's barrier waits for every thread,
 * which on a shared machine may not be running. Here a share belongs to whoever claims it first:
 * its own thread as a rule, and the leader if that thread is late. */
#include "base/threads.h"

#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

#include "base/arena.h"

/* A waiting thread spins for some microseconds, then offers its core to others between looks, and
 * after about a millisecond of that goes to sleep. */
enum { SPINS = 400, YIELDS = 4000 };

/* The leader spins this long before it looks for a late thread: a look takes that thread's claim
 * out of its cache. */
enum { PATIENCE = 200 };

/* The last round in which a share was claimed, and was done. Lines are fetched in pairs. */
typedef struct {
    _Alignas(2 * CACHE_LINE) atomic_uint claimed;
    _Alignas(2 * CACHE_LINE) atomic_uint done;
} Share;

typedef struct {
    RangeTask *task;
    void *context;
    size_t count, parts;
} Loop;

typedef struct {
    _Alignas(2 * CACHE_LINE) atomic_uint round;
    Loop loop; /* it stands until every share of the round is done */
    Share *shares;
    int size;
    _Alignas(2 * CACHE_LINE) atomic_int sleepers;
    atomic_bool dismissed;
    pthread_mutex_t lock;
    pthread_cond_t posted;
} Team;

/* The team that this thread leads, while it is inside with_team. */
static _Thread_local Team *own_team;

static void wait_a_moment(int waits) {
    if (waits >= SPINS)
        sched_yield();
#ifdef __x86_64__
    __builtin_ia32_pause();
#endif
}

static void run_share(Loop loop, size_t part) {
    if (loop.parts == 0 || part >= loop.parts)
        return;
    size_t begin = loop.count * part / loop.parts, end = loop.count * (part + 1) / loop.parts;
    if (begin < end)
        loop.task(loop.context, begin, end, (int)part);
}

static void try_share(const Team *team, int thread, unsigned round) {
    Share *share = &team->shares[thread];
    unsigned before = round - 1;
    if (!atomic_compare_exchange_strong(&share->claimed, &before, round))
        return;
    run_share(team->loop, (size_t)thread);
    atomic_store_explicit(&share->done, round, memory_order_release);
}

static unsigned await_round_after(Team *team, unsigned last) {
    for (int waits = 0; waits < SPINS + YIELDS && team->round == last; waits++)
        wait_a_moment(waits);
    if (team->round == last) {
        pthread_mutex_lock(&team->lock);
        team->sleepers++;
        while (team->round == last)
            pthread_cond_wait(&team->posted, &team->lock);
        team->sleepers--;
        pthread_mutex_unlock(&team->lock);
    }
    return team->round;
}

static void follow(Team *team, int thread) {
    for (unsigned round = await_round_after(team, 0); !team->dismissed;
         round = await_round_after(team, round))
        try_share(team, thread, round);
}

static unsigned post_round(Team *team) {
    unsigned round = ++team->round;
    if (team->sleepers > 0) {
        pthread_mutex_lock(&team->lock);
        pthread_cond_broadcast(&team->posted);
        pthread_mutex_unlock(&team->lock);
    }
    return round;
}

static void lead(void *context) {
    Team *team = own_team;
    team->loop = *(const Loop *)context;
    if (team->loop.parts > (size_t)team->size)
        team->loop.parts = (size_t)team->size;
    unsigned round = post_round(team);
    try_share(team, 0, round);
    for (int thread = 1, waits = 0; thread < team->size; thread++) {
        const Share *share = &team->shares[thread];
        for (; share->done != round; waits += waits < SPINS) {
            if (waits >= PATIENCE && share->claimed != round)
                try_share(team, thread, round);
            wait_a_moment(waits);
        }
    }
}

void with_team(int threads, void (*work)(void *context), void *context) {
    if (threads <= 1 || own_team) {
        work(context);
        return;
    }
    Share shares[threads];
    for (int thread = 0; thread < threads; thread++) {
        atomic_init(&shares[thread].claimed, 0);
        atomic_init(&shares[thread].done, 0);
    }
    Team team = {.shares = shares,
                 .size = threads,
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .posted = PTHREAD_COND_INITIALIZER};
#pragma omp parallel num_threads(threads)
    if (omp_get_thread_num() > 0) {
        follow(&team, omp_get_thread_num());
    } else {
        own_team = &team;
        work(context);
        own_team = NULL;
        team.dismissed = true;
        post_round(&team);
    }
}

void parallel_for(int threads, size_t count, RangeTask *task, void *context) {
    if (threads > 1 && count > 1)
        with_team(threads, lead, &(Loop){task, context, count, (size_t)threads});
    else if (count > 0)
        task(context, 0, count, 0);
}

int cores_available(void) {
    return omp_get_num_procs();
}
