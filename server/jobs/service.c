#include "jobs/service.h"

#include "jobs/view.h"
#include "util/log.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/file.h>
#include <unistd.h>

/* A daemon that was just killed may take a moment to let go. */
static const double LOCK_PATIENCE_SECONDS = 1;

static bool lock_folder(Service *service, const char *folder, Failure *failure) {
    service->folder_lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (service->folder_lock < 0)
        return failure_from_errno(failure, "open the data folder", folder);
    double deadline = steady_seconds() + LOCK_PATIENCE_SECONDS;
    while (flock(service->folder_lock, LOCK_EX | LOCK_NB) != 0) {
        if (steady_seconds() > deadline)
            return failure_set(failure, FAILURE_CONFLICT,
                               "%s is in use: another ipd serve is already running on it. Stop "
                               "that one, or give this one its own --data.",
                               folder);
        sleep_seconds(0.02);
    }
    return true;
}

static bool is_vacant(const char *folder) {
    return rmdir(folder) == 0 || errno == ENOENT;
}

/* Makes a part of the data folder a link into the shared one. So the data folder itself remembers
 * where its parts are, and a backup needs no setting to find them. */
static bool link_part(const char *link, const char *shared, const char *name, Failure *failure) {
    Path root, present, wanted;
    if (!disk_make_folder(shared) || !realpath(shared, root.text))
        return failure_from_errno(failure, "make the shared folder", shared);
    Path target = path_join(root.text, name);
    if (strcmp(link, target.text) == 0 ||
        (realpath(link, present.text) && realpath(target.text, wanted.text) &&
         strcmp(present.text, wanted.text) == 0))
        return true;
    if (!is_vacant(link) || !is_vacant(target.text))
        return failure_set(failure, FAILURE_CONFLICT,
                           "%s must become a link to %s, but one of them is in use. If the files "
                           "are this service's, move them to the second, and link the first to it.",
                           link, target.text);
    return (disk_make_folder(target.text) && symlink(target.text, link) == 0) ||
           failure_from_errno(failure, "link to", target.text);
}

/* Gives the part's real path, which is the one that other machines know. */
static bool open_part(const char *data, const char *shared, const char *name, Path *part,
                      Failure *failure) {
    Path inside = path_join(data, name);
    if (shared && !link_part(inside.text, shared, name, failure))
        return false;
    return (disk_make_folder(inside.text) && realpath(inside.text, part->text) &&
            disk_sync(data)) ||
           failure_from_errno(failure, "write in", inside.text);
}

static bool open_data(Service *service, Failure *failure) {
    Path data;
    if (!disk_make_folder(service->settings.data) || !realpath(service->settings.data, data.text))
        return failure_from_errno(failure, "make the data folder", service->settings.data);
    if (!lock_folder(service, data.text, failure))
        return false;
    service->store = store_open(data.text, STORE_AS_DAEMON, failure);
    if (!service->store)
        return false;
    const char *shared = service->settings.shared;
    if (!open_part(data.text, shared, JOBS_FOLDER, &service->jobs_folder, failure) ||
        !open_part(data.text, shared, UPLOADS_FOLDER, &service->uploads_folder, failure))
        return false;
    service_has_room(service);
    return true;
}

static bool fill_board(Service *service, Failure *failure) {
    Transaction *tx = store_read(service->store);
    Job job = {0};
    while (store_get_job(tx, store_next_job(tx, JOBS_ACTIVE, 0, job.id), &job))
        board_update(service->board, &job);
    return store_end(tx, failure);
}

Service *service_open(const ServiceSettings *settings, Failure *failure) {
    Service *service = allocate(sizeof *service);
    service->settings = *settings;
    service->program = path_of_program();
    service->folder_lock = -1;
    service->board = board_create();
    service->events = events_create();
    service->alarm = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    pthread_mutex_init(&service->announcing, NULL);
    if (!open_data(service, failure) || !fill_board(service, failure)) {
        service_close(service);
        return NULL;
    }
    service->checker = checker_create(service->program.text, service->uploads_folder.text,
                                      settings->resources.memory_bytes);
    return service;
}

void service_close(Service *service) {
    checker_destroy(service->checker);
    store_close(service->store);
    board_destroy(service->board);
    events_destroy(service->events);
    close(service->alarm);
    if (service->folder_lock >= 0)
        close(service->folder_lock);
    free(service);
}

void service_wake(Service *service) {
    eventfd_write(service->alarm, 1);
}

typedef struct {
    Service *service;
    Buffer json; /* stays empty for a deleted job */
} Announcement;

static void announce_row(void *context, const Job *job, const JobTexts *texts) {
    Announcement *announcement = context;
    board_update(announcement->service->board, job);
    if (job->state != JOB_DELETED)
        view_job(announcement->service, job, texts, &announcement->json);
}

void service_announce(Service *service, int64_t id, const char *what) {
    /* The row is read afresh under the mutex, so the last word on a job is always the latest. */
    pthread_mutex_lock(&service->announcing);
    Announcement announcement = {.service = service};
    Transaction *tx = store_read(service->store);
    store_visit_job(tx, id, announce_row, &announcement);
    bool read = store_end(tx, NULL);
    Buffer *json = &announcement.json;
    if (json->size > 0) {
        events_publish(service->events, "job", json->data);
    } else if (read && what) {
        buffer_printf(json, "{\"id\":%" PRId64 "}", id);
        events_publish(service->events, "deleted", json->data);
    }
    pthread_mutex_unlock(&service->announcing);
    buffer_free(json);
    if (what)
        log_line("job %" PRId64 " %s", id, what);
    service->status_changed = true;
    service_wake(service);
}

bool service_get_job(Service *service, int64_t id, Job *job, Failure *failure) {
    Transaction *tx = store_read(service->store);
    store_get_job(tx, id, job);
    return store_end(tx, failure);
}

bool service_has_room(Service *service) {
    bool full = !store_has_room(service->store);
    if (atomic_exchange(&service->disk_full, full) != full) {
        log_line(full ? "disk: full; no job starts until space is freed" : "disk: has room again");
        service->status_changed = true;
    }
    return !full;
}
