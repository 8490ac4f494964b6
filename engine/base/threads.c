#include "base/threads.h"

#include <omp.h>

void parallel_for(int threads, size_t count, RangeTask *task, void *context) {
    if (count == 0)
        return;
    if (threads == 1 || count == 1) {
        task(context, 0, count, 0);
        return;
    }
#pragma omp parallel num_threads(threads)
    {
        size_t team = (size_t)omp_get_num_threads(), thread = (size_t)omp_get_thread_num();
        size_t begin = count * thread / team, end = count * (thread + 1) / team;
        if (begin < end)
            task(context, begin, end, (int)thread);
    }
}

int cores_available(void) {
    return omp_get_num_procs();
}
