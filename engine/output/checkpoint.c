#include "output/checkpoint.h"

#include <string.h>
#include <zlib.h>

/* Small enough to be in the cache still when it is copied after its checksum. */
enum { CHUNK_BYTES = 1 << 17 };

typedef struct {
    char magic[8];
    uint32_t version, checksum;
} Preamble;

typedef struct {
    uint64_t name_bytes, data_bytes;
} PartHeader;

static Preamble preamble_of(uint32_t version) {
    Preamble preamble = {{'I', 'P', 'D', 'C', 'K', 'P', 'T', '\n'}, version, 0};
    preamble.checksum = (uint32_t)crc32(0, (const Bytef *)&preamble, offsetof(Preamble, checksum));
    return preamble;
}

/* ---- Writing ------------------------------------------------------------------------------- */

typedef struct {
    FILE *file;
    uint32_t checksum;
} Writer;

static void put(Writer *writer, const void *data, size_t bytes) {
    for (size_t done = 0; done < bytes && !ferror(writer->file); done += CHUNK_BYTES) {
        const Bytef *chunk = (const Bytef *)data + done;
        size_t size = bytes - done < CHUNK_BYTES ? bytes - done : CHUNK_BYTES;
        writer->checksum = (uint32_t)crc32_z(writer->checksum, chunk, size);
        fwrite(chunk, 1, size, writer->file);
    }
}

static void write_part(void *writer, const char *name, void *data, size_t bytes) {
    PartHeader header = {strlen(name), bytes};
    put(writer, &header, sizeof header);
    put(writer, name, header.name_bytes);
    put(writer, data, bytes);
}

void checkpoint_write(FILE *file, const CheckpointState *state) {
    Writer writer = {.file = file};
    Preamble preamble = preamble_of(CHECKPOINT_VERSION);
    put(&writer, &preamble, sizeof preamble);
    put(&writer, state->fingerprint.text, 2 * DIGEST_BYTES);
    state->show(state->owner, &(StateVisitor){write_part, &writer});
    uint32_t checksum = writer.checksum;
    put(&writer, &checksum, sizeof checksum);
}

/* ---- Reading ------------------------------------------------------------------------------- */

static bool get(FILE *file, void *data, size_t bytes) {
    return bytes == 0 || fread(data, 1, bytes, file) == bytes;
}

static bool next_is(FILE *file, const void *expected, size_t bytes) {
    for (size_t i = 0; i < bytes; i++)
        if (getc(file) != ((const unsigned char *)expected)[i])
            return false;
    return true;
}

bool checksum_stream(FILE *file, int64_t bytes, uint32_t *checksum) {
    Bytef chunk[CHUNK_BYTES];
    *checksum = 0;
    while (bytes > 0) {
        size_t size = bytes < CHUNK_BYTES ? (size_t)bytes : CHUNK_BYTES;
        if (!get(file, chunk, size))
            return false;
        *checksum = (uint32_t)crc32_z(*checksum, chunk, size);
        bytes -= (int64_t)size;
    }
    return bytes == 0;
}

/* Where the parts end, or -1 if the last checksum is not that of the rest. */
static off_t verify(FILE *file) {
    uint32_t checksum;
    off_t end = fseeko(file, -(off_t)sizeof checksum, SEEK_END) == 0 ? ftello(file) : -1;
    bool sound = fseeko(file, 0, SEEK_SET) == 0 && checksum_stream(file, end, &checksum) &&
                 next_is(file, &checksum, sizeof checksum);
    return sound ? end : -1;
}

typedef struct {
    FILE *file;
    bool fits;
} Reader;

/* The state says which part comes next and how large it is. The file can only agree or not. */
static void read_part(void *context, const char *name, void *data, size_t bytes) {
    Reader *reader = context;
    PartHeader header = {strlen(name), bytes};
    reader->fits = reader->fits && next_is(reader->file, &header, sizeof header) &&
                   next_is(reader->file, name, header.name_bytes) && get(reader->file, data, bytes);
}

CheckpointVerdict checkpoint_read(FILE *file, const CheckpointState *state) {
    Preamble found;
    if (!get(file, &found, sizeof found))
        return CHECKPOINT_DAMAGED;
    Preamble expected = preamble_of(found.version);
    if (memcmp(&found, &expected, sizeof found) != 0)
        return CHECKPOINT_DAMAGED;
    if (found.version > CHECKPOINT_VERSION)
        return CHECKPOINT_NEWER;

    off_t end = verify(file);
    if (end < (off_t)sizeof found + 2 * DIGEST_BYTES || fseeko(file, sizeof found, SEEK_SET) != 0)
        return CHECKPOINT_DAMAGED;
    if (!next_is(file, state->fingerprint.text, 2 * DIGEST_BYTES))
        return CHECKPOINT_FOREIGN;

    Reader reader = {.file = file, .fits = true};
    state->show(state->owner, &(StateVisitor){read_part, &reader});
    return reader.fits && ftello(file) == end ? CHECKPOINT_LOADED : CHECKPOINT_MISFIT;
}
