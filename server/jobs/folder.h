/* A job's folder, as the service sees it. docs/results.md describes what the worker writes. */
#ifndef IPD_JOBS_FOLDER_H
#define IPD_JOBS_FOLDER_H

#include "jobs/service.h"

#define REQUEST_FILE "request.json" /* the spec that the worker is given */
#define LOG_FILE "log.txt"
#define SERIES_FILE "series.csv"
#define SUMMARY_FILE "summary.json"
#define FRAME_INDEX_FILE "frames/index.json"
#define SLURM_SCRIPT_FILE "slurm.sh"
#define SLURM_ID_FILE "slurm.id"
#define CHECKPOINTS_FOLDER "checkpoints"

Path folder_of(const Service *service, int64_t id);
Path folder_file(const Service *service, int64_t id, const char *name);

/* NULL if the file is missing or is not JSON. */
json_t *folder_read_json(const Service *service, int64_t id, const char *name);

/* Makes the folder ready for a worker, and removes the last one's summary. */
bool folder_prepare(const Service *service, int64_t id, Failure *failure);

/* Leaves `*live` alone if the worker has yet to report. */
void folder_read_progress(const Service *service, int64_t id, LiveProgress *live);

/* Copies the last line that a worker printed. */
void folder_last_words(const Service *service, int64_t id, char *out, size_t size);

/* Whether a file matters only to a worker that is running now. */
bool folder_is_scratch(const char *name);
bool folder_is_checkpoint(const char *name);

#endif
