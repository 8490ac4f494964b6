#include "jobs/upkeep.h"

#include "jobs/control.h"
#include "jobs/folder.h"
#include "jobs/quota.h"
#include "jobs/reduction.h"

/* Seconds. */
static const double TICK = 0.1, CHORE_INTERVAL = 1;

static void for_each(Service *service, JobSet set, int64_t bound,
                     void (*chore)(Service *service, int64_t id)) {
    for (int64_t id = 0; !service->stopping;) {
        Transaction *tx = store_read(service->store);
        id = store_next_job(tx, set, bound, id);
        store_end(tx, NULL);
        if (!id)
            return;
        chore(service, id);
    }
}

static void resume_with_space(Service *service, int64_t id) {
    Job job;
    Transaction *tx = store_write(service->store);
    bool waits = store_get_job(tx, id, &job) && job.awaited_free_bytes > 0;
    if (waits) {
        job_enter(&job, JOB_QUEUED);
        store_put_job(tx, &job);
    }
    if (store_end(tx, NULL) && waits)
        service_announce(service, id, "queued again, now that there is space");
}

static void watch_disk(Service *service) {
    if (service_has_room(service))
        for_each(service, JOBS_AWAITING_SPACE, disk_space(service->jobs_folder.text).free,
                 resume_with_space);
}

/* Stores whether a job's frames have expired, and its size. False if it has been resumed. */
static bool mark_expired(Service *service, int64_t id) {
    int64_t bytes = disk_usage(folder_of(service, id).text);
    Job job;
    Transaction *tx = store_write(service->store);
    bool ended = store_get_job(tx, id, &job) && job.finished_at != 0;
    if (ended) {
        job.frames_expired = true;
        job.disk_bytes = bytes;
        store_put_job(tx, &job);
    }
    return store_end(tx, NULL) && ended;
}

static void expire_frames(Service *service, int64_t id) {
    static const char *const BULKY[] = {"frames.pvd", "frames", CHECKPOINTS_FOLDER};
    /* Marked first, so that it cannot be resumed while its files go; then again for its size. */
    if (!mark_expired(service, id))
        return;
    for (size_t i = 0; i < COUNT_OF(BULKY); i++)
        disk_remove(folder_file(service, id, BULKY[i]).text);
    mark_expired(service, id);
    service_announce(service, id, "lost its frames to age");
}

static void do_chores(Service *service) {
    for_each(service, JOBS_TO_PURGE, 0, job_purge);
    double days = service->settings.frame_days;
    if (days > 0)
        for_each(service, JOBS_ENDED_BEFORE,
                 timestamp_now() - (int64_t)(days * MILLISECONDS_PER_DAY), expire_frames);
    watch_disk(service);
    if (service->settings.max_disk_bytes)
        for_each(service, JOBS_RUNNING, 0, quota_enforce);
    if (!service->disk_full)
        for_each(service, JOBS_TO_REDUCE, 0, reduction_prepare);
}

void *upkeep_run(void *context) {
    Service *service = context;
    for (double due = 0; !service->stopping; sleep_seconds(TICK)) {
        checker_rest(service->checker);
        if (steady_seconds() >= due) {
            do_chores(service);
            due = steady_seconds() + CHORE_INTERVAL;
        }
    }
    checker_interrupt(service->checker);
    return NULL;
}
