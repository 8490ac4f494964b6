/* Replies of unknown length, drawn from a Source only as fast as the client reads. */
#ifndef IPD_HTTP_STREAM_H
#define IPD_HTTP_STREAM_H

#include "http/request.h"
#include "util/source.h"

typedef enum {
    STREAM_FINITE,
    STREAM_LIVE,    /* it may last for days, so it counts against the limit on streams */
    STREAM_ARCHIVE, /* the content itself is gzip, whatever the client accepts */
} StreamKind;

/* Takes the source. */
void reply_stream(Request *request, StreamKind kind, const char *type, Source source);

#endif
