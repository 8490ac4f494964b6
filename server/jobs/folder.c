#include "jobs/folder.h"

#include <fnmatch.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_JSON_BYTES (64 * MEBIBYTE)

Path folder_of(const Service *service, int64_t id) {
    return path_of("%s/%" PRId64, service->jobs_folder.text, id);
}

Path folder_file(const Service *service, int64_t id, const char *name) {
    return path_join(folder_of(service, id).text, name);
}

json_t *folder_read_json(const Service *service, int64_t id, const char *name) {
    Buffer text = {0};
    bool found = disk_read_tail(folder_file(service, id, name).text, MAX_JSON_BYTES, &text);
    json_t *value = found ? json_loadb(text.data, text.size, 0, NULL) : NULL;
    buffer_free(&text);
    return value;
}

bool folder_prepare(const Service *service, int64_t id, Failure *failure) {
    Transaction *tx = store_read(service->store);
    Buffer spec = {0};
    store_get_spec(tx, id, &spec);
    bool ok = store_end(tx, failure);
    if (ok && !(disk_make_folder(folder_of(service, id).text) &&
                disk_replace(folder_file(service, id, REQUEST_FILE).text, spec.data, spec.size) &&
                disk_remove(folder_file(service, id, SUMMARY_FILE).text)))
        ok = failure_from_errno(failure, "write", "the job's folder");
    buffer_free(&spec);
    return ok;
}

void folder_read_progress(const Service *service, int64_t id, LiveProgress *live) {
    json_t *report = folder_read_json(service, id, "progress.json"), *eta = NULL;
    double share = 0, time = 0;
    json_int_t steps = 0;
    if (json_unpack(report, "{sF sF sI so}", "progress", &share, "time", &time, "steps", &steps,
                    "eta_seconds", &eta) == 0)
        *live = (LiveProgress){{fmin(fmax(share, 0), 1), time, steps},
                               json_is_number(eta) ? json_number_value(eta) : -1};
    json_decref(report);
}

void folder_last_words(const Service *service, int64_t id, char *out, size_t size) {
    Buffer tail = {0};
    buffer_add_text(&tail, "\n");
    disk_read_tail(folder_file(service, id, LOG_FILE).text, size - 1, &tail);
    while (tail.size > 1 && tail.data[tail.size - 1] == '\n')
        tail.data[--tail.size] = '\0';
    snprintf(out, size, "%s", strrchr(tail.data, '\n') + 1);
    buffer_free(&tail);
}

bool folder_is_scratch(const char *name) {
    return strcmp(name, "worker.lock") == 0 || strcmp(name, SLURM_SCRIPT_FILE) == 0 ||
           strcmp(name, SLURM_ID_FILE) == 0 || fnmatch("*.tmp", name, 0) == 0;
}

bool folder_is_checkpoint(const char *name) {
    return fnmatch(CHECKPOINTS_FOLDER "/*", name, 0) == 0;
}
