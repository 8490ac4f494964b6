/* An idle stream waits on its own socket, in its connection's thread. That costs nothing between
 * looks at the source, and notices at once when the client leaves. A stream that cannot go on is
 * cut without its last chunk, which every client reports as an error. */
#include "http/stream.h"

#include "http/access.h"
#include "http/gzip.h"
#include "http/reply.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

enum { IDLE_MS = 200 };

static const double TOKEN_CHECK_SECONDS = 2;

typedef struct {
    Request *request; /* gone by the time that the stream is closed */
    Http *http;
    StreamKind kind;
    Source source;
    SourceState state;
    bool gzipped, unflushed;
    z_stream gzip;
    Buffer plain, ready;
    size_t sent; /* of `ready` */
    double token_due;
} Stream;

static bool client_leaves(const Stream *stream) {
    struct pollfd client = {.fd = request_socket(stream->request), .events = POLLRDHUP};
    return poll(&client, 1, IDLE_MS) > 0;
}

static bool may_go_on(Stream *stream) {
    if (stream->http->service->stopping)
        return false;
    if (stream->kind != STREAM_LIVE || steady_seconds() < stream->token_due)
        return true;
    stream->token_due = steady_seconds() + TOKEN_CHECK_SECONDS;
    return access_still_granted(stream->request);
}

static void draw(Stream *stream) {
    Buffer *out = stream->gzipped ? &stream->plain : &stream->ready;
    stream->plain.size = 0;
    stream->state = stream->source.read(stream->source.self, out);
    if (!stream->gzipped)
        return;
    stream->unflushed |= out->size > 0;
    if (stream->state == SOURCE_END) {
        gzip_add(&stream->gzip, out->data, out->size, Z_FINISH, &stream->ready);
    } else if (stream->unflushed) {
        stream->unflushed = stream->state == SOURCE_MORE;
        gzip_add(&stream->gzip, out->data, out->size, stream->unflushed ? Z_NO_FLUSH : Z_SYNC_FLUSH,
                 &stream->ready);
    }
}

/* Returns when there is something to send, or never will be. */
static void refill(Stream *stream) {
    stream->ready.size = stream->sent = 0;
    request_set_patient(stream->request, true);
    while (stream->ready.size == 0 && stream->state < SOURCE_END) {
        if ((stream->state == SOURCE_IDLE && client_leaves(stream)) || !may_go_on(stream))
            stream->state = SOURCE_BROKEN;
        else
            draw(stream);
    }
    request_set_patient(stream->request, false);
}

static ssize_t read_stream(void *context, uint64_t position, char *out, size_t room) {
    (void)position;
    Stream *stream = context;
    if (stream->sent == stream->ready.size)
        refill(stream);
    size_t size = MIN(room, stream->ready.size - stream->sent);
    if (size == 0)
        return stream->state == SOURCE_END ? MHD_CONTENT_READER_END_OF_STREAM
                                           : MHD_CONTENT_READER_END_WITH_ERROR;
    memcpy(out, stream->ready.data + stream->sent, size);
    stream->sent += size;
    return (ssize_t)size;
}

static void close_stream(void *context) {
    Stream *stream = context;
    if (stream->kind == STREAM_LIVE)
        stream->http->streams--;
    if (stream->gzipped)
        deflateEnd(&stream->gzip);
    stream->source.close(stream->source.self);
    buffer_free(&stream->plain);
    buffer_free(&stream->ready);
    free(stream);
}

void reply_stream(Request *request, StreamKind kind, const char *type, Source source) {
    Http *http = request->http;
    Stream *stream = allocate(sizeof *stream);
    *stream = (Stream){.request = request, .http = http, .kind = kind, .source = source};
    bool admitted = kind != STREAM_LIVE || ++http->streams <= http->settings.max_streams;
    struct MHD_Response *response =
        admitted ? MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, SOURCE_PIECE, read_stream,
                                                     stream, close_stream)
                 : NULL;
    if (!response) {
        close_stream(stream);
        reply_problem(request, MHD_HTTP_SERVICE_UNAVAILABLE,
                      "The service is at its limit of %d live streams. Close one, or read without "
                      "follow=true.",
                      http->settings.max_streams);
        return;
    }
    bool encoded = kind != STREAM_ARCHIVE &&
                   gzip_accepted(request_header(request, MHD_HTTP_HEADER_ACCEPT_ENCODING));
    stream->gzipped = encoded || kind == STREAM_ARCHIVE;
    if (stream->gzipped)
        gzip_start(&stream->gzip);
    reply_with(request, MHD_HTTP_OK, type, response);
    if (encoded)
        reply_header(request, MHD_HTTP_HEADER_CONTENT_ENCODING, "gzip");
    reply_header(request, "X-Accel-Buffering", "no"); /* nginx would otherwise hold rows back */
}
