/* The XML gives each array's offset, and an array begins with its blocks' sizes. Neither is known
 * before compression, so each is written twice at a fixed width: first to hold its place. */
#include "output/vtk.h"

#include <inttypes.h>
#include <string.h>
#include <zlib.h>

#include "base/arena.h"
#include "base/number.h"
#include "base/threads.h"

enum { BLOCK_BYTES = 1 << 16, BLOCKS_PER_THREAD = 4, MAX_ARRAYS = 16 };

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

/* The blocks of one array that are compressed together. */
typedef struct {
    const VtkArray *array;
    size_t tuples, tuple_bytes, block_tuples, block_bytes;
    size_t first_block;
    Bytef *plain;  /* a block for each thread */
    Bytef *packed; /* `packed_room` for each block */
    size_t packed_room;
    uint64_t *sizes; /* of all the array's blocks; 0 if one could not be compressed */
} Batch;

/* Floats seldom repeat but in runs, so a search for matches would cost much and gain little. */
static uint64_t pack(const Bytef *plain, size_t bytes, Bytef *packed, size_t room) {
    z_stream stream = {.next_in = (Bytef *)plain,
                       .avail_in = (uInt)bytes,
                       .next_out = packed,
                       .avail_out = (uInt)room};
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS, 8, Z_RLE) != Z_OK)
        return 0;
    bool whole = deflate(&stream, Z_FINISH) == Z_STREAM_END;
    deflateEnd(&stream);
    return whole ? stream.total_out : 0;
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static void pack_blocks(void *context, size_t begin, size_t end, int thread) {
    const Batch *batch = context;
    const VtkArray *array = batch->array;
    Bytef *filled = batch->plain + (size_t)thread * batch->block_bytes;
    for (size_t slot = begin; slot < end; slot++) {
        size_t block = batch->first_block + slot, first = block * batch->block_tuples;
        size_t count = smaller(batch->block_tuples, batch->tuples - first);
        if (array->fill)
            array->fill(array->source, first, count, filled, thread);
        const Bytef *plain =
            array->fill ? filled : (const Bytef *)array->source + first * batch->tuple_bytes;
        batch->sizes[block] = pack(plain, count * batch->tuple_bytes,
                                   batch->packed + slot * batch->packed_room, batch->packed_room);
    }
}

static bool write_blocks(FILE *file, Batch *batch, size_t blocks, int threads) {
    size_t width = (size_t)threads * BLOCKS_PER_THREAD;
    for (size_t first = 0; first < blocks && !ferror(file); first += width) {
        size_t count = smaller(width, blocks - first);
        batch->first_block = first;
        parallel_for(threads, count, pack_blocks, batch);
        for (size_t slot = 0; slot < count; slot++) {
            if (batch->sizes[first + slot] == 0)
                return false;
            fwrite(batch->packed + slot * batch->packed_room, 1, batch->sizes[first + slot], file);
        }
    }
    return true;
}

static bool write_array(FILE *file, const Piece *piece, const VtkArray *array, int threads) {
    Batch batch = {.array = array,
                   .tuples = piece->tuples,
                   .tuple_bytes = (size_t)array->components * VTK_VALUE_BYTES};
    size_t grains = BLOCK_BYTES / (piece->grain * batch.tuple_bytes);
    batch.block_tuples = (grains ? grains : 1) * piece->grain;
    batch.block_bytes = batch.block_tuples * batch.tuple_bytes;
    batch.packed_room = deflateBound(NULL, batch.block_bytes);
    size_t blocks = (batch.tuples + batch.block_tuples - 1) / batch.block_tuples;

    Arena arena = {0};
    uint64_t *header = ARENA_ARRAY(&arena, uint64_t, 3 + blocks);
    batch.plain = arena_take(&arena, (size_t)threads, batch.block_bytes);
    batch.packed = arena_take(&arena, (size_t)threads * BLOCKS_PER_THREAD, batch.packed_room);
    bool packed = !arena.failed;
    if (packed) {
        header[0] = blocks;
        header[1] = batch.block_bytes;
        header[2] = batch.tuples % batch.block_tuples * batch.tuple_bytes;
        batch.sizes = header + 3;
        off_t start = ftello(file);
        fwrite(header, sizeof *header, 3 + blocks, file);
        packed = write_blocks(file, &batch, blocks, threads);
        off_t end = ftello(file);
        fseeko(file, start, SEEK_SET);
        fwrite(header, sizeof *header, 3 + blocks, file);
        fseeko(file, end, SEEK_SET);
    }
    arena_free(&arena);
    return packed;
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

static bool write_piece(FILE *file, Piece *piece, int threads) {
    print_head(file, piece);
    off_t data = ftello(file);
    for (size_t i = 0; i < piece->array_count; i++) {
        piece->offsets[i] = ftello(file) - data;
        if (!write_array(file, piece, &piece->arrays[i], threads))
            return false;
    }
    off_t end = ftello(file);
    fseeko(file, 0, SEEK_SET);
    print_head(file, piece);
    fseeko(file, end, SEEK_SET);
    fputs("\n</AppendedData>\n</VTKFile>\n", file);
    return true;
}

bool vtk_write_grid(FILE *file, const VtkGrid *grid, const VtkArray *arrays, size_t array_count,
                    int threads) {
    const int *cells = grid->cells;
    Piece piece = {.kind = "ImageData",
                   .describe = describe_grid,
                   .grid = grid,
                   .time = grid->time,
                   .tuples = (size_t)cells[0] * (size_t)cells[1] * (cells[2] ? cells[2] : 1),
                   .grain = (size_t)cells[0],
                   .array_count = array_count};
    memcpy(piece.arrays, arrays, array_count * sizeof *arrays);
    return write_piece(file, &piece, threads);
}

static void fill_counting(const void *start, size_t first, size_t count, void *values, int thread) {
    (void)thread;
    for (size_t i = 0; i < count; i++)
        ((int32_t *)values)[i] = *(const int32_t *)start + (int32_t)(first + i);
}

bool vtk_write_points(FILE *file, double time, size_t points, const VtkArray *arrays,
                      size_t array_count, int threads) {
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
    return write_piece(file, &piece, threads);
}
