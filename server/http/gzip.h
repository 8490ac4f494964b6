/* gzip, with one member to a reply, since curl stops at the end of the first. */
#ifndef IPD_HTTP_GZIP_H
#define IPD_HTTP_GZIP_H

#include "util/buffer.h"

#include <stdbool.h>
#include <zlib.h>

/* Reads an Accept-Encoding header, which may be NULL. */
bool gzip_accepted(const char *header);

void gzip_whole(const void *data, size_t size, Buffer *out);

/* A compressor small enough for each of hundreds of streams. End it with deflateEnd. */
void gzip_start(z_stream *gzip);

/* Z_SYNC_FLUSH lets the client read all so far, and Z_FINISH ends the member. */
void gzip_add(z_stream *gzip, const void *data, size_t size, int flush, Buffer *out);

#endif
