/* Jobs and the machine as the JSON of schema/openapi.json, for replies and events alike. */
#ifndef IPD_JOBS_VIEW_H
#define IPD_JOBS_VIEW_H

#include "jobs/service.h"

#define API_ROOT "/api/v1"

/* These add one object, on one line. */
void view_job(Service *service, const Job *job, const JobTexts *texts, Buffer *out);
void view_progress(int64_t id, const LiveProgress *live, Buffer *out);
void view_status(Service *service, Buffer *out);

#endif
