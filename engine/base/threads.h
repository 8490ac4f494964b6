/* Sharing a loop among threads.
 *
 * Results must not depend on the number of threads. So an item does the same arithmetic whichever
 * thread takes it, and a sum is kept by item and added up afterwards in the order of the items. */
#ifndef IPD_BASE_THREADS_H
#define IPD_BASE_THREADS_H

#include <stddef.h>

#include "base/isa.h"

/* The means that an object computes with. Neither may change a result by more than rounding, and
 * the thread count not at all. */
typedef struct {
    int threads;
    Isa isa;
} Compute;

/* Works on the items from `begin` up to `end`. `thread` counts the shares from 0, and picks
 * scratch. */
typedef void RangeTask(void *context, size_t begin, size_t end, int thread);

/* Gives each thread one contiguous share of `count` items, and returns when all are done. A thread
 * gets the same share each time, and so finds its data in its own cache. */
void parallel_for(int threads, size_t count, RangeTask *task, void *context);

/* Calls `work` on this thread, with the others standing by for every parallel_for that it makes.
 * A loop then costs a fraction of a microsecond to share out, in place of several. */
void with_team(int threads, void (*work)(void *context), void *context);

/* The bytes to leave between what two threads write all the time, such as their scratch. A cache
 * line is not enough: a core prefetches well past the end of an array, and steals what lies there.
 */
enum { THREAD_GAP = 16384 };

/* The cores that this process may use. */
int cores_available(void);

#endif
