#include "http/gzip.h"

#include <stdlib.h>
#include <string.h>

enum { GZIP_WRAPPER = 16, OUTPUT_STEP = 4096 };

bool gzip_accepted(const char *header) {
    const char *offer = header ? strcasestr(header, "gzip") ?: strchr(header, '*') : NULL;
    if (!offer)
        return false;
    const char *weight = offer + strcspn(offer, "=,");
    return *weight != '=' || strtod(weight + 1, NULL) > 0;
}

static void *allocate_items(void *unused, unsigned count, unsigned size) {
    (void)unused;
    return reallocate(NULL, (size_t)count * size);
}

/* It takes 2^(window_bits + 2) + 2^(memory_level + 9) bytes. */
static void start(z_stream *gzip, int level, int window_bits, int memory_level) {
    *gzip = (z_stream){.zalloc = allocate_items};
    deflateInit2(gzip, level, Z_DEFLATED, window_bits + GZIP_WRAPPER, memory_level,
                 Z_DEFAULT_STRATEGY);
}

void gzip_start(z_stream *gzip) {
    start(gzip, Z_BEST_SPEED, 13, 6);
}

void gzip_add(z_stream *gzip, const void *data, size_t size, int flush, Buffer *out) {
    gzip->next_in = (Bytef *)data;
    gzip->avail_in = size;
    do {
        gzip->next_out = (Bytef *)buffer_reserve(out, OUTPUT_STEP);
        gzip->avail_out = OUTPUT_STEP;
        deflate(gzip, flush);
        buffer_advance(out, OUTPUT_STEP - gzip->avail_out);
    } while (gzip->avail_out == 0);
}

void gzip_whole(const void *data, size_t size, Buffer *out) {
    z_stream gzip;
    start(&gzip, Z_DEFAULT_COMPRESSION, MAX_WBITS, 7);
    gzip_add(&gzip, data, size, Z_FINISH, out);
    deflateEnd(&gzip);
}
