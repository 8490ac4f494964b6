/* The HTTP server. Each connection has a thread, so a handler may block, and a slow client holds
 * up only itself. */
#ifndef IPD_HTTP_HTTP_H
#define IPD_HTTP_HTTP_H

#include "jobs/service.h"

#define MAX_SPEC_BYTES (8 * MEBIBYTE)
#define MAX_UPLOAD_BYTES (256 * MEBIBYTE)

typedef struct {
    int socket; /* listening; the server closes it */
    int max_connections, max_streams;
    int idle_seconds;
} HttpSettings;

typedef struct Http Http;

Http *http_start(Service *service, const HttpSettings *settings, Failure *failure);

/* Call it once the service is stopping, which ends the streams. */
void http_stop(Http *http);

#endif
