/* The XML gives each array's offset, which is not known before compression. So offsets have a fixed
 * width, and the XML is written twice: first to hold its place. */
#include "output/vtk.h"

#include <inttypes.h>
#include <string.h>

#include "base/number.h"

enum { MAX_ARRAYS = 16 };

typedef struct Piece {
    const char *kind;
    void (*describe)(FILE *file, const struct Piece *piece);
    const VtkGrid *grid;
    double time;
    size_t tuples;
    size_t grain;
    size_t array_count;
    VtkArray arrays[MAX_ARRAYS];
    int64_t offsets[MAX_ARRAYS];
} Piece;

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
        end = vtk_append_array(writer, file, end, &piece->arrays[i], piece->tuples, piece->grain);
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
