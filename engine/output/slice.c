/* Cutting one layer of cells out of a stored grid frame.
 *
 * It reads only what vtk.c writes. Blocks are inflated one at a time, and those that hold no row of
 * the layer are passed over. */
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "base/arena.h"
#include "base/error.h"
#include "output/vtk.h"

enum { HEAD_BYTES = 4096, MAX_CELLS = 1 << 20, MAX_BLOCK_BYTES = 1 << 24 };

typedef struct {
    FILE *file;
    Arena arena;
    char head[HEAD_BYTES];
    off_t data; /* where the arrays begin */
    VtkGrid grid;
    size_t cells[3];        /* 1 along z in 2D */
    size_t low[3], size[3]; /* the layer */
} Slicer;

/* ---- The XML ------------------------------------------------------------------------------- */

static const char *after(const char *text, const char *marker) {
    const char *found = text ? strstr(text, marker) : NULL;
    return found ? found + strlen(marker) : NULL;
}

static bool read_numbers(const char *text, double *values, int count) {
    for (int i = 0; text && i < count; i++) {
        char *end;
        values[i] = strtod(text, &end);
        text = end > text && isfinite(values[i]) ? end : NULL;
    }
    return text != NULL;
}

static bool read_head(Slicer *slicer) {
    const char *head = slicer->head;
    VtkGrid *grid = &slicer->grid;
    double extent[6];
    slicer->head[fread(slicer->head, 1, HEAD_BYTES - 1, slicer->file)] = '\0';
    const char *data = after(after(head, "<AppendedData"), "_");
    if (!data || !read_numbers(after(head, "WholeExtent=\""), extent, 6) ||
        !read_numbers(after(head, "Origin=\""), grid->origin, 3) ||
        !read_numbers(after(head, "Spacing=\""), &grid->spacing, 1) ||
        !read_numbers(after(after(head, "TimeValue"), ">"), &grid->time, 1))
        return false;
    slicer->data = data - head;
    for (int axis = 0; axis < 3; axis++) {
        double cells = extent[2 * axis + 1];
        if (cells < (axis < 2) || cells > MAX_CELLS)
            return false;
        grid->cells[axis] = (int)cells;
        slicer->cells[axis] = slicer->size[axis] = (size_t)fmax(cells, 1);
    }
    return true;
}

static void choose_layer(Slicer *slicer, int axis, double position) {
    double cells = (double)slicer->cells[axis];
    double layer = fmin(floor(position * cells), cells - 1);
    slicer->low[axis] = (size_t)layer;
    slicer->size[axis] = 1;
    slicer->grid.origin[axis] += layer * slicer->grid.spacing;
    if (slicer->grid.cells[axis] > 0)
        slicer->grid.cells[axis] = 1;
}

/* ---- The arrays ---------------------------------------------------------------------------- */

typedef struct {
    size_t tuple_bytes, row_bytes, rows_per_block, rows;
    Bytef *plain, *packed;
    size_t packed_room;
    Bytef *next; /* in the layer, whose rows come in the order of the grid's */
} Cut;

static bool row_is_in_layer(const Slicer *slicer, size_t row) {
    size_t j = row % slicer->cells[1], k = row / slicer->cells[1];
    return j - slicer->low[1] < slicer->size[1] && k - slicer->low[2] < slicer->size[2];
}

static bool inflate_block(const Slicer *slicer, const Cut *cut, off_t at, uint64_t packed_bytes,
                          size_t plain_bytes) {
    uLongf size = plain_bytes;
    return fseeko(slicer->file, at, SEEK_SET) == 0 &&
           fread(cut->packed, 1, packed_bytes, slicer->file) == packed_bytes &&
           uncompress(cut->plain, &size, cut->packed, packed_bytes) == Z_OK && size == plain_bytes;
}

static bool cut_block(const Slicer *slicer, Cut *cut, size_t block, off_t at, uint64_t bytes) {
    size_t first = block * cut->rows_per_block, left = cut->rows - first;
    size_t rows = left < cut->rows_per_block ? left : cut->rows_per_block;
    size_t width = slicer->size[0] * cut->tuple_bytes;
    bool inflated = false;
    for (size_t row = 0; row < rows; row++) {
        if (!row_is_in_layer(slicer, first + row))
            continue;
        if (!inflated && !inflate_block(slicer, cut, at, bytes, rows * cut->row_bytes))
            return false;
        inflated = true;
        const Bytef *start = cut->plain + row * cut->row_bytes + slicer->low[0] * cut->tuple_bytes;
        cut->next = mempcpy(cut->next, start, width);
    }
    return true;
}

/* Reads an array's count of blocks and their plain size, and checks them against the grid. */
static bool read_blocking(const Slicer *slicer, const char *name, Cut *cut, size_t *blocks) {
    double offset;
    uint64_t header[3];
    if (!read_numbers(after(after(slicer->head, name), "offset=\""), &offset, 1) || offset < 0 ||
        offset > 1e15 || fseeko(slicer->file, slicer->data + (off_t)offset, SEEK_SET) != 0 ||
        fread(header, sizeof *header, 3, slicer->file) != 3)
        return false;
    if (header[1] == 0 || header[1] > MAX_BLOCK_BYTES || header[1] % cut->row_bytes != 0)
        return false;
    cut->rows_per_block = header[1] / cut->row_bytes;
    *blocks = header[0];
    return *blocks == (cut->rows + cut->rows_per_block - 1) / cut->rows_per_block;
}

static bool cut_array(Slicer *slicer, VtkArray *array) {
    Cut cut = {.tuple_bytes = (size_t)array->components * VTK_VALUE_BYTES,
               .rows = slicer->cells[1] * slicer->cells[2]};
    cut.row_bytes = slicer->cells[0] * cut.tuple_bytes;
    size_t blocks;
    if (!read_blocking(slicer, array->name, &cut, &blocks))
        return false;

    Arena *arena = &slicer->arena;
    uint64_t *sizes = ARENA_ARRAY(arena, uint64_t, blocks);
    cut.packed_room = deflateBound(NULL, cut.rows_per_block * cut.row_bytes);
    cut.packed = arena_take(arena, cut.packed_room, 1);
    cut.plain = arena_take(arena, cut.rows_per_block, cut.row_bytes);
    cut.next =
        arena_take(arena, slicer->size[0] * slicer->size[1] * slicer->size[2], cut.tuple_bytes);
    array->source = cut.next;
    if (arena->failed || fread(sizes, sizeof *sizes, blocks, slicer->file) != blocks)
        return false;

    off_t at = ftello(slicer->file);
    for (size_t block = 0; block < blocks; at += (off_t)sizes[block++])
        if (sizes[block] > cut.packed_room || !cut_block(slicer, &cut, block, at, sizes[block]))
            return false;
    return true;
}

/* ---- The slice ----------------------------------------------------------------------------- */

static char *write_to_memory(Slicer *slicer, const VtkArray *arrays, size_t count, size_t *size) {
    char *bytes = NULL;
    VtkWriter *writer = vtk_writer_create(&slicer->arena, slicer->grid.cells[0], 1);
    FILE *file = writer ? open_memstream(&bytes, size) : NULL;
    if (!file)
        return NULL;
    vtk_write_grid(writer, file, &slicer->grid, arrays, count);
    bool written = !ferror(file);
    if (fclose(file) == 0 && written)
        return bytes;
    free(bytes);
    return NULL;
}

void *ipd_frame_slice(const char *path, int axis, double position, size_t *size, IpdError *error) {
    if (axis < 0 || axis > 2 || !(position >= 0 && position <= 1)) {
        error_set(error, IPD_BAD_SPEC, "A slice needs an axis, and a position from 0 to 1.");
        return NULL;
    }
    Slicer slicer = {.file = fopen(path, "re")};
    if (!slicer.file) {
        error_set(error, IPD_IO_ERROR, "Cannot read %s: %s.", path, strerror(errno));
        return NULL;
    }
    VtkArray arrays[] = {{"velocity", .components = 3}, {"pressure", .components = 1}};
    bool sound = read_head(&slicer);
    if (sound)
        choose_layer(&slicer, axis, position);
    for (size_t i = 0; sound && i < COUNT_OF(arrays); i++)
        sound = cut_array(&slicer, &arrays[i]);

    char *slice = sound ? write_to_memory(&slicer, arrays, COUNT_OF(arrays), size) : NULL;
    if (!sound && !slicer.arena.failed)
        error_set(error, IPD_IO_ERROR, "%s is damaged, or is not a grid frame.", path);
    else if (!slice)
        error_set(error, IPD_NO_MEMORY, "Memory ran out while %s was sliced.", path);
    fclose(slicer.file);
    arena_free(&slicer.arena);
    return slice;
}
