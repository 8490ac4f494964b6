#include "jobs/quota.h"

#include "jobs/control.h"
#include "jobs/folder.h"

#include <inttypes.h>
#include <stdio.h>

bool quota_admit(Service *service, Transaction *tx, const char *owner, int64_t jobs, int64_t bytes,
                 Failure *failure) {
    const ServiceSettings *limits = &service->settings;
    if (!service_has_room(service))
        return failure_set(failure, FAILURE_NO_SPACE,
                           "The service's disk is full, so it takes no new work. Delete jobs that "
                           "are no longer needed, or ask the admin for space.");
    if (!limits->max_queued && !limits->max_disk_bytes)
        return true;
    OwnerUsage usage = store_owner_usage(tx, owner);
    if (limits->max_queued && jobs > 0 && usage.waiting_jobs + jobs > limits->max_queued)
        return failure_set(failure, FAILURE_QUEUE_FULL,
                           "%s has %" PRId64 " jobs queued or paused, and the limit is %d. "
                           "Wait for some to start, or cancel some.",
                           owner, usage.waiting_jobs, limits->max_queued);
    if (limits->max_disk_bytes && bytes > 0 && usage.disk_bytes + bytes > limits->max_disk_bytes)
        return failure_set(
            failure, FAILURE_NO_SPACE,
            "This needs %.1f MB of disk, and %s has used or been promised %.1f MB "
            "of a limit of %.1f MB. Delete old jobs or files, or lower output.frames.",
            1e-6 * bytes, owner, 1e-6 * usage.disk_bytes, 1e-6 * limits->max_disk_bytes);
    return true;
}

static bool may_grow(const Service *service, Transaction *tx, const Job *job, Failure *failure) {
    int64_t limit = service->settings.max_disk_bytes;
    if (!limit || job->disk_bytes <= job->needs.disk_bytes)
        return true;
    int64_t used = store_owner_usage(tx, job->owner).disk_bytes;
    return used <= limit ||
           failure_set(failure, FAILURE_NO_SPACE,
                       "This job has outgrown its estimate of disk, and %s has used or been "
                       "promised %.1f MB of a limit of %.1f MB. Delete old jobs or files, and "
                       "then resume it.",
                       job->owner, 1e-6 * used, 1e-6 * limit);
}

bool quota_readmit(Service *service, Transaction *tx, const Job *job, Failure *failure) {
    if (!may_grow(service, tx, job, failure))
        return false;
    /* A paused job has kept its place and its promise of disk. A failed one has given them up. */
    return job->state == JOB_PAUSED ||
           quota_admit(service, tx, job->owner, 1, job->needs.disk_bytes - job->disk_bytes,
                       failure);
}

void quota_enforce(Service *service, int64_t id) {
    int64_t bytes = disk_usage(folder_of(service, id).text);
    Job job;
    if (!service_get_job(service, id, &job, NULL) || bytes <= job.needs.disk_bytes)
        return;
    Failure reason;
    bool pauses = false;
    Transaction *tx = store_write(service->store);
    if (store_get_job(tx, id, &job) && job.state == JOB_RUNNING) {
        job.disk_bytes = bytes;
        store_put_job(tx, &job);
        pauses = !may_grow(service, tx, &job, &reason);
    }
    if (pauses) {
        job_enter(&job, JOB_PAUSED);
        snprintf(job.error, sizeof job.error, "%s", reason.message);
        store_put_job(tx, &job);
    }
    if (store_end(tx, NULL) && pauses)
        service_announce(service, id, "paused at its owner's disk limit");
}
