/* The XML gives each array's offset, and an array begins with its blocks' sizes. Neither is known
 * before compression, so each has a fixed width, and is filled in afterwards. */
#include "output/vtk.h"

#include <inttypes.h>
#include <string.h>
#include <zlib.h>

#include "base/number.h"
#include "base/threads.h"

enum { BLOCK_BYTES = 1 << 16, BLOCKS_PER_THREAD = 4, MAX_ARRAYS = 16, MEMORY_LEVEL = 8 };

typedef struct Piece {
    const char *kind;
    void (*describe)(FILE *file, const struct Piece *piece);
    const VtkGrid *grid;
    double time;
    size_t tuples;
    size_t grain; /* a block is a whole number of this many tuples */
    size_t array_count;
    VtkArray arrays[MAX_ARRAYS];
    int64_t offsets[MAX_ARRAYS];
} Piece;

/* ---- Arrays -------------------------------------------------------------------------------- */

struct VtkWriter {
    int threads;
    size_t plain_room, packed_room; /* of one block */
    z_stream *streams;              /* one for each thread */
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

VtkWriter *vtk_writer_create(Arena *arena, int width, int threads) {
    size_t row_bytes = (size_t)width * 3 * VTK_VALUE_BYTES;
    size_t slots = (size_t)threads * BLOCKS_PER_THREAD;
    VtkWriter *writer = ARENA_ARRAY(arena, VtkWriter, 1);
    if (!writer)
        return NULL;
    writer->threads = threads;
    writer->plain_room = row_bytes > BLOCK_BYTES ? row_bytes : BLOCK_BYTES;
    writer->packed_room = deflateBound(NULL, writer->plain_room);
    writer->streams = ARENA_ARRAY(arena, z_stream, threads);
    writer->plain = arena_take(arena, (size_t)threads, writer->plain_room);
    writer->packed = arena_take(arena, slots, writer->packed_room);
    writer->sizes = ARENA_ARRAY(arena, uint64_t, slots);
    for (int thread = 0; thread < threads && !arena->failed; thread++) {
        z_stream *stream = &writer->streams[thread];
        *stream = (z_stream){.zalloc = take_for_zlib, .zfree = leave_to_arena, .opaque = arena};
        /* Floats seldom repeat but in runs, so a search for matches costs much and gains little. */
        if (deflateInit2(stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS, MEMORY_LEVEL, Z_RLE) != Z_OK)
            return NULL;
    }
    return arena->failed ? NULL : writer;
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* With room for the worst case, deflate cannot fail. */
static void pack_blocks(void *context, size_t begin, size_t end, int thread) {
    const Batch *batch = context;
    const VtkArray *array = batch->array;
    VtkWriter *writer = batch->writer;
    z_stream *stream = &writer->streams[thread];
    for (size_t slot = begin; slot < end; slot++) {
        size_t first = (batch->first_block + slot) * batch->block_tuples;
        size_t count = smaller(batch->block_tuples, batch->tuples - first);
        deflateReset(stream);
        stream->next_in = array->fill ? writer->plain + (size_t)thread * writer->plain_room
                                      : (Bytef *)array->source + first * batch->tuple_bytes;
        if (array->fill)
            array->fill(array->source, first, count, stream->next_in, thread);
        stream->avail_in = (uInt)(count * batch->tuple_bytes);
        stream->next_out = writer->packed + slot * writer->packed_room;
        stream->avail_out = (uInt)writer->packed_room;
        deflate(stream, Z_FINISH);
        writer->sizes[slot] = stream->total_out;
    }
}

/* Appends an array at `start`, and returns where it ends. */
static off_t write_array(VtkWriter *writer, FILE *file, off_t start, const Piece *piece,
                         const VtkArray *array) {
    Batch batch = {writer, array, piece->tuples,
                   .tuple_bytes = (size_t)array->components * VTK_VALUE_BYTES};
    batch.block_tuples = writer->plain_room / (piece->grain * batch.tuple_bytes) * piece->grain;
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

/* ---- XML ----------------------------------------------------------------------------------- */

static void print_triple(FILE *file, const char *name, const double values[3]) {
    char text[3][NUMBER_TEXT];
    for (int axis = 0; axis < 3; axis++)
        number_format(text[axis], values[axis]);
    fprintf(file, " %s=\"%s %s %s\"", name, text[0], text[1], text[2]);
}

static void print_time(FILE *file, double time) {
    char text[NUMBER_TEXT];
    number_format(text, time);
    fprintf(file,
            "<FieldData><DataArray type=\"Float64\" Name=\"TimeValue\" NumberOfTuples=\"1\" "
            "format=\"ascii\">%s</DataArray></FieldData>\n",
            text);
}

static void print_arrays(FILE *file, const Piece *piece, const char *tag, size_t begin,
                         size_t end) {
    fprintf(file, "<%s>\n", tag);
    for (size_t i = begin; i < end; i++) {
        const VtkArray *array = &piece->arrays[i];
        fprintf(file,
                "<DataArray type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\" format=\"appended\" "
                "offset=\"%012" PRId64 "\"/>\n",
                array->integer ? "Int32" : "Float32", array->name, array->components,
                piece->offsets[i]);
    }
    fprintf(file, "</%s>\n", tag);
}

static void describe_grid(FILE *file, const Piece *piece) {
    const VtkGrid *grid = piece->grid;
    char extent[64];
    snprintf(extent, sizeof extent, "0 %d 0 %d 0 %d", grid->cells[0], grid->cells[1],
             grid->cells[2]);
    fprintf(file, "<ImageData WholeExtent=\"%s\"", extent);
    print_triple(file, "Origin", grid->origin);
    print_triple(file, "Spacing", (double[]){grid->spacing, grid->spacing, grid->spacing});
    fputs(">\n", file);
    print_time(file, piece->time);
    fprintf(file, "<Piece Extent=\"%s\">\n", extent);
    print_arrays(file, piece, "CellData", 0, piece->array_count);
}

static void describe_points(FILE *file, const Piece *piece) {
    size_t first_of_vertices = piece->array_count - 2;
    fputs("<PolyData>\n", file);
    print_time(file, piece->time);
    fprintf(file, "<Piece NumberOfPoints=\"%zu\" NumberOfVerts=\"%zu\">\n", piece->tuples,
            piece->tuples);
    print_arrays(file, piece, "Points", 0, 1);
    print_arrays(file, piece, "PointData", 1, first_of_vertices);
    print_arrays(file, piece, "Verts", first_of_vertices, piece->array_count);
}

static void print_head(FILE *file, const Piece *piece) {
    fprintf(file,
            "<?xml version=\"1.0\"?>\n<VTKFile type=\"%s\" version=\"1.0\" byte_order=\"%s\" "
            "header_type=\"UInt64\" compressor=\"vtkZLibDataCompressor\">\n",
            piece->kind, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian");
    piece->describe(file, piece);
    fprintf(file, "</Piece>\n</%s>\n<AppendedData encoding=\"raw\">\n_", piece->kind);
}

static void write_piece(VtkWriter *writer, FILE *file, Piece *piece) {
    print_head(file, piece);
    off_t data = ftello(file), end = data;
    for (size_t i = 0; i < piece->array_count; i++) {
        piece->offsets[i] = end - data;
        end = write_array(writer, file, end, piece, &piece->arrays[i]);
    }
    fseeko(file, 0, SEEK_SET);
    print_head(file, piece);
    fseeko(file, end, SEEK_SET);
    fputs("\n</AppendedData>\n</VTKFile>\n", file);
}

void vtk_write_grid(VtkWriter *writer, FILE *file, const VtkGrid *grid, const VtkArray *arrays,
                    size_t array_count) {
    const int *cells = grid->cells;
    Piece piece = {.kind = "ImageData",
                   .describe = describe_grid,
                   .grid = grid,
                   .time = grid->time,
                   .tuples = (size_t)cells[0] * (size_t)cells[1] * (cells[2] ? cells[2] : 1),
                   .grain = (size_t)cells[0],
                   .array_count = array_count};
    memcpy(piece.arrays, arrays, array_count * sizeof *arrays);
    write_piece(writer, file, &piece);
}

static void fill_counting(const void *start, size_t first, size_t count, void *values, int thread) {
    (void)thread;
    for (size_t i = 0; i < count; i++)
        ((int32_t *)values)[i] = *(const int32_t *)start + (int32_t)(first + i);
}

void vtk_write_points(VtkWriter *writer, FILE *file, double time, size_t points,
                      const VtkArray *arrays, size_t array_count) {
    static const int32_t ZERO = 0, ONE = 1;
    Piece piece = {.kind = "PolyData",
                   .describe = describe_points,
                   .time = time,
                   .tuples = points,
                   .grain = 1,
                   .array_count = array_count + 2};
    memcpy(piece.arrays, arrays, array_count * sizeof *arrays);
    piece.arrays[array_count] = (VtkArray){"connectivity", 1, true, &ZERO, fill_counting};
    piece.arrays[array_count + 1] = (VtkArray){"offsets", 1, true, &ONE, fill_counting};
    write_piece(writer, file, &piece);
}
