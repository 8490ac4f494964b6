#include "output/vtk_array.h"

#include <math.h>
#include <stdint.h>
#include <zlib.h>

#include "base/threads.h"

enum { BLOCK_BYTES = 1 << 16, BLOCKS_PER_THREAD = 4, MEMORY_LEVEL = 8 };

/* Floats seldom repeat but in runs, so a search for matches costs much and gains little. */
typedef struct {
    z_stream coding; /* runs and Huffman codes */
    z_stream storing;
} Compressor;

struct VtkWriter {
    int threads;
    size_t plain_room, packed_room; /* of one block */
    Compressor *compressors;        /* one for each thread */
    Bytef *plain;                   /* a block for each thread */
    Bytef *packed;                  /* BLOCKS_PER_THREAD for each */
    uint64_t *sizes;                /* of those */
};

/* The blocks of an array that are compressed together. */
typedef struct {
    VtkWriter *writer;
    const VtkArray *array;
    size_t tuples, tuple_bytes, block_tuples;
    size_t first_block;
} Batch;

static void *take_for_zlib(void *arena, uInt count, uInt size) {
    return arena_take(arena, count, size);
}

static void leave_to_arena(void *arena, void *block) {
    (void)arena;
    (void)block;
}

static bool start_stream(z_stream *stream, int level, Arena *arena) {
    *stream = (z_stream){.zalloc = take_for_zlib, .zfree = leave_to_arena, .opaque = arena};
    return deflateInit2(stream, level, Z_DEFLATED, MAX_WBITS, MEMORY_LEVEL, Z_RLE) == Z_OK;
}

VtkWriter *vtk_writer_create(Arena *arena, int width, int threads) {
    size_t row_bytes = (size_t)width * 3 * VTK_VALUE_BYTES;
    size_t slots = (size_t)threads * BLOCKS_PER_THREAD;
    VtkWriter *writer = ARENA_ARRAY(arena, VtkWriter, 1);
    if (!writer)
        return NULL;
    writer->threads = threads;
    writer->plain_room = row_bytes > BLOCK_BYTES ? row_bytes : BLOCK_BYTES;
    writer->packed_room = deflateBound(NULL, writer->plain_room);
    writer->compressors = ARENA_ARRAY(arena, Compressor, threads);
    writer->plain = arena_take(arena, (size_t)threads, writer->plain_room);
    writer->packed = arena_take(arena, slots, writer->packed_room);
    writer->sizes = ARENA_ARRAY(arena, uint64_t, slots);
    for (int thread = 0; thread < threads && !arena->failed; thread++)
        if (!start_stream(&writer->compressors[thread].coding, Z_BEST_SPEED, arena) ||
            !start_stream(&writer->compressors[thread].storing, Z_NO_COMPRESSION, arena))
            return NULL;
    return arena->failed ? NULL : writer;
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Whether coding would save an eighth, by the entropy of a sample of the bytes. A block of a 3D
 * flow is mostly the noise of its last digits: coding it would take most of the output's time, for
 * 6%. */
static bool is_worth_coding(const Bytef *block, size_t bytes) {
    enum { STRIDE = 17 }; /* meets each byte of a value, and each component, equally often */
    size_t counts[256] = {0}, samples = 0;
    for (size_t at = 0; at < bytes; at += STRIDE, samples++)
        counts[block[at]]++;
    double bits = 0;
    for (size_t value = 0; value < COUNT_OF(counts); value++)
        if (counts[value])
            bits += (double)counts[value] * log2((double)samples / (double)counts[value]);
    return bits < 7 * (double)samples;
}

/* With room for the worst case, deflate cannot fail. */
static uint64_t pack(Compressor *compressor, Bytef *plain, size_t bytes, Bytef *packed,
                     size_t room) {
    z_stream *stream = is_worth_coding(plain, bytes) ? &compressor->coding : &compressor->storing;
    deflateReset(stream);
    stream->next_in = plain;
    stream->avail_in = (uInt)bytes;
    stream->next_out = packed;
    stream->avail_out = (uInt)room;
    deflate(stream, Z_FINISH);
    return stream->total_out;
}

static void pack_blocks(void *context, size_t begin, size_t end, int thread) {
    const Batch *batch = context;
    const VtkArray *array = batch->array;
    VtkWriter *writer = batch->writer;
    for (size_t slot = begin; slot < end; slot++) {
        size_t first = (batch->first_block + slot) * batch->block_tuples;
        size_t count = smaller(batch->block_tuples, batch->tuples - first);
        Bytef *plain = array->fill ? writer->plain + (size_t)thread * writer->plain_room
                                   : (Bytef *)array->source + first * batch->tuple_bytes;
        if (array->fill)
            array->fill(array->source, first, count, plain, thread);
        writer->sizes[slot] =
            pack(&writer->compressors[thread], plain, count * batch->tuple_bytes,
                 writer->packed + slot * writer->packed_room, writer->packed_room);
    }
}

off_t vtk_append_array(VtkWriter *writer, FILE *file, off_t start, const VtkArray *array,
                       size_t tuples, size_t grain) {
    Batch batch = {writer, array, tuples,
                   .tuple_bytes = (size_t)array->components * VTK_VALUE_BYTES};
    batch.block_tuples = writer->plain_room / (grain * batch.tuple_bytes) * grain;
    size_t blocks = (batch.tuples + batch.block_tuples - 1) / batch.block_tuples;
    uint64_t header[] = {blocks, batch.block_tuples * batch.tuple_bytes,
                         batch.tuples % batch.block_tuples * batch.tuple_bytes};
    fwrite(header, sizeof header, 1, file);

    off_t sizes = start + (off_t)sizeof header, end = sizes + (off_t)(blocks * sizeof *header);
    size_t slots = (size_t)writer->threads * BLOCKS_PER_THREAD;
    for (; batch.first_block < blocks && !ferror(file); batch.first_block += slots) {
        size_t count = smaller(slots, blocks - batch.first_block);
        parallel_for(writer->threads, count, pack_blocks, &batch);
        /* An array of one batch, as most are, is written straight through. */
        if (blocks > slots)
            fseeko(file, sizes + (off_t)(batch.first_block * sizeof *header), SEEK_SET);
        fwrite(writer->sizes, sizeof *header, count, file);
        if (blocks > slots)
            fseeko(file, end, SEEK_SET);
        for (size_t slot = 0; slot < count; slot++) {
            fwrite(writer->packed + slot * writer->packed_room, 1, writer->sizes[slot], file);
            end += (off_t)writer->sizes[slot];
        }
    }
    return end;
}
