#include "jobs/board.h"

#include "util/buffer.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

typedef struct {
    int64_t id;
    Resources wanted;
    bool threads_fixed;
} Ticket;

typedef struct {
    char owner[OWNER_SIZE];
    Ticket *tickets; /* by id */
    size_t count;
    int cores;         /* held by the owner's workers */
    int64_t last_turn; /* 0 before the first */
} Lane;

/* A job that has a worker. */
typedef struct {
    int64_t id;
    Resources held;
    LiveProgress live;
} Seat;

struct Board {
    pthread_mutex_t mutex;
    Lane *lanes; /* in the order of their turns */
    Seat *seats;
    size_t lane_count, seat_count;
    int64_t turns;
    Resources in_use;
};

Board *board_create(void) {
    Board *board = allocate(sizeof *board);
    pthread_mutex_init(&board->mutex, NULL);
    return board;
}

void board_destroy(Board *board) {
    for (size_t i = 0; i < board->lane_count; i++)
        free(board->lanes[i].tickets);
    free(board->lanes);
    free(board->seats);
    free(board);
}

static Lane *lane_of(Board *board, const Job *job) {
    for (size_t i = 0; i < board->lane_count; i++)
        if (strcmp(board->lanes[i].owner, job->owner) == 0)
            return &board->lanes[i];
    board->lanes = reallocate(board->lanes, ++board->lane_count * sizeof(Lane));
    Lane *lane = &board->lanes[board->lane_count - 1];
    *lane = (Lane){0};
    memcpy(lane->owner, job->owner, sizeof lane->owner);
    return lane;
}

static Seat *seat_of(Board *board, int64_t id) {
    for (size_t i = 0; i < board->seat_count; i++)
        if (board->seats[i].id == id)
            return &board->seats[i];
    return NULL;
}

/* Tells whether the job is in the lane, and sets `*rank` to where it is or would go. */
static bool find_ticket(const Lane *lane, int64_t id, size_t *rank) {
    size_t low = 0, high = lane->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (lane->tickets[middle].id < id)
            low = middle + 1;
        else
            high = middle;
    }
    *rank = low;
    return low < lane->count && lane->tickets[low].id == id;
}

static void update_ticket(Lane *lane, const Job *job) {
    size_t rank = 0;
    bool present = find_ticket(lane, job->id, &rank);
    bool waits = job->state == JOB_QUEUED && !job->has_worker;
    if (present && !waits) {
        lane->count--;
        memmove(lane->tickets + rank, lane->tickets + rank + 1,
                (lane->count - rank) * sizeof(Ticket));
    } else if (waits && !present) {
        lane->tickets = reallocate(lane->tickets, (lane->count + 1) * sizeof(Ticket));
        memmove(lane->tickets + rank + 1, lane->tickets + rank,
                (lane->count - rank) * sizeof(Ticket));
        lane->count++;
        lane->tickets[rank] = (Ticket){
            job->id, {job->needs.threads, job->needs.memory_bytes}, job->needs.threads_fixed};
    }
}

static void charge(Board *board, Lane *lane, Resources held, int sign) {
    lane->cores += sign * held.cores;
    board->in_use.cores += sign * held.cores;
    board->in_use.memory_bytes += sign * held.memory_bytes;
}

static void update_seat(Board *board, Lane *lane, const Job *job) {
    Seat *seat = seat_of(board, job->id);
    if (seat && !job->has_worker) {
        charge(board, lane, seat->held, -1);
        *seat = board->seats[--board->seat_count];
    } else if (job->has_worker && !seat) {
        Resources held = {job->threads, job->needs.memory_bytes};
        board->seats = reallocate(board->seats, (board->seat_count + 1) * sizeof(Seat));
        board->seats[board->seat_count++] = (Seat){job->id, held, {job->progress, -1}};
        charge(board, lane, held, +1);
        lane->last_turn = ++board->turns;
    }
}

static int compare_turns(const void *first, const void *second) {
    const Lane *a = first, *b = second;
    int64_t lead = a->cores - b->cores;
    if (lead == 0)
        lead = a->last_turn - b->last_turn;
    if (lead == 0)
        lead = (a->count ? a->tickets[0].id : 0) - (b->count ? b->tickets[0].id : 0);
    return (lead > 0) - (lead < 0);
}

void board_update(Board *board, const Job *job) {
    pthread_mutex_lock(&board->mutex);
    Lane *lane = lane_of(board, job);
    update_ticket(lane, job);
    update_seat(board, lane, job);
    qsort(board->lanes, board->lane_count, sizeof(Lane), compare_turns);
    pthread_mutex_unlock(&board->mutex);
}

/* 0 if the job must wait. One that leaves the choice open shares the free cores with the jobs
 * behind it, since a core does more for a job of its own than as another's helper. */
static int threads_for(const Ticket *ticket, Resources total, Resources in_use, int waiting) {
    int free_cores = total.cores - in_use.cores;
    int threads = ticket->threads_fixed ? total.cores : MAX(1, free_cores / waiting);
    threads = MIN(threads, ticket->wanted.cores);
    /* After the memory setting is lowered, an older job may need more than all of it. It is let
     * through alone, for its worker to refuse with the reason. */
    int64_t memory = MIN(ticket->wanted.memory_bytes, total.memory_bytes);
    bool fits = threads <= free_cores && in_use.memory_bytes + memory <= total.memory_bytes;
    return fits ? threads : 0;
}

int64_t board_next(Board *board, Resources total, int *threads) {
    pthread_mutex_lock(&board->mutex);
    const Ticket *next = NULL;
    int waiting = 0;
    for (size_t i = 0; i < board->lane_count; i++) {
        if (waiting == 0 && board->lanes[i].count > 0)
            next = board->lanes[i].tickets;
        waiting += (int)board->lanes[i].count;
    }
    *threads = next && waiting > 0 ? threads_for(next, total, board->in_use, waiting) : 0;
    int64_t id = *threads > 0 ? next->id : 0;
    pthread_mutex_unlock(&board->mutex);
    return id;
}

int64_t board_place(Board *board, const Job *job) {
    pthread_mutex_lock(&board->mutex);
    const Lane *own = lane_of(board, job);
    size_t rank = 0, place = 0;
    /* It goes in round rank + 1. Lanes after its own have had one turn fewer by then. */
    if (find_ticket(own, job->id, &rank))
        for (const Lane *lane = board->lanes; lane < board->lanes + board->lane_count; lane++)
            place += MIN(lane->count, lane <= own ? rank + 1 : rank);
    pthread_mutex_unlock(&board->mutex);
    return (int64_t)place;
}

size_t board_order(Board *board, int64_t *ids, size_t limit) {
    pthread_mutex_lock(&board->mutex);
    size_t count = 0;
    for (size_t round = 0; round <= count && count < limit; round++)
        for (size_t i = 0; i < board->lane_count && count < limit; i++)
            if (round < board->lanes[i].count)
                ids[count++] = board->lanes[i].tickets[round].id;
    pthread_mutex_unlock(&board->mutex);
    return count;
}

Resources board_in_use(Board *board) {
    pthread_mutex_lock(&board->mutex);
    Resources in_use = board->in_use;
    pthread_mutex_unlock(&board->mutex);
    return in_use;
}

bool board_set_progress(Board *board, int64_t id, const LiveProgress *live) {
    pthread_mutex_lock(&board->mutex);
    Seat *seat = seat_of(board, id);
    if (seat)
        seat->live = *live;
    pthread_mutex_unlock(&board->mutex);
    return seat != NULL;
}

bool board_get_progress(Board *board, int64_t id, LiveProgress *live) {
    pthread_mutex_lock(&board->mutex);
    const Seat *seat = seat_of(board, id);
    if (seat)
        *live = seat->live;
    pthread_mutex_unlock(&board->mutex);
    return seat != NULL;
}

bool board_has_worker(Board *board, int64_t id) {
    return board_get_progress(board, id, &(LiveProgress){0});
}
