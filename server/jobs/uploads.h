/* Files for shapes. Each is named by the hash of its content, so it never changes, a repeat takes
 * no space, and no name from a client reaches the file system. */
#ifndef IPD_JOBS_UPLOADS_H
#define IPD_JOBS_UPLOADS_H

#include "jobs/service.h"

typedef struct Upload Upload;

/* `expected_bytes` is 0 if unknown. NULL on a failure. */
Upload *upload_start(Service *service, const char *owner, int64_t expected_bytes, Failure *failure);
bool upload_add(Upload *upload, const void *data, size_t size, Failure *failure);

/* On success the file is on disk. */
bool upload_finish(Upload *upload, Digest *id, Failure *failure);

/* Removes an unfinished one. */
void upload_destroy(Upload *upload);

/* Ends the caller's hold on an upload, or everyone's for an admin. The file goes with its last
 * holder, which is refused while a job may need it. Results keep their own copies. */
bool upload_delete(Service *service, const Token *caller, const char *id, Failure *failure);

/* Removes what a killed daemon left unfinished. */
void uploads_tidy(Service *service);

#endif
