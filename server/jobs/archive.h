/* A job's folder as a tar stream, made while it is read. */
#ifndef IPD_JOBS_ARCHIVE_H
#define IPD_JOBS_ARCHIVE_H

#include "jobs/service.h"
#include "util/source.h"

/* Everything lies in job-ID/. Checkpoints and the service's own files are left out. */
Source archive_open(Service *service, int64_t id);

#endif
