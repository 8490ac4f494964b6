/* A slice of a stored frame must be the very file that writing that layer alone would give. */
#include "support/check.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "output/vtk.h"
#include "support/folder.h"

enum { FILE_ROOM = 1 << 20 };

/* Odd sides, and several blocks with a short one last. */
static const VtkGrid WHOLE = {.time = 0.3, .cells = {37, 29, 43}, {-1, 2, 0.5}, .spacing = 0.25};

typedef struct {
    const VtkGrid *grid;
    int components;
} Field;

/* Each value is made from its cell's place in space. */
static void fill_by_place(const void *source, size_t first, size_t count, void *out, int thread) {
    (void)thread;
    const Field *field = source;
    const VtkGrid *grid = field->grid;
    float *values = out;
    for (size_t cell = first; cell < first + count; cell++) {
        double code = 0;
        size_t rest = cell;
        for (int axis = 0; axis < 3 && grid->cells[axis] > 0; axis++) {
            size_t along = rest % (size_t)grid->cells[axis];
            rest /= (size_t)grid->cells[axis];
            code = 20 * code + grid->origin[axis] + (double)along * grid->spacing;
        }
        for (int c = 0; c < field->components; c++)
            *values++ = (float)(code * (field->components + c));
    }
}

static void write_frame(const Directory *folder, const char *name, VtkGrid grid, int threads) {
    const VtkArray arrays[] = {{"velocity", 3, false, &(Field){&grid, 3}, fill_by_place},
                               {"pressure", 1, false, &(Field){&grid, 1}, fill_by_place}};
    IpdError error;
    FILE *file = directory_begin(folder, name, &error);
    Arena arena = {0};
    vtk_write_grid(vtk_writer_create(&arena, grid.cells[0], threads), file, &grid, arrays, 2);
    arena_free(&arena);
    assert_true(directory_commit(folder, name, file, DISK_CACHED, &error));
}

static void *slice_of(const Directory *folder, int axis, double position, size_t *size) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/whole.vti", folder->path);
    return ipd_frame_slice(path, axis, position, size, &(IpdError){0});
}

static void assert_slice_is(const Directory *folder, int axis, double position, VtkGrid layer) {
    static char expected[FILE_ROOM];
    write_frame(folder, "layer.vti", layer, 1);
    size_t size;
    void *slice = slice_of(folder, axis, position, &size);
    assert_non_null(slice);
    assert_int_equal(size, folder_read(folder, "layer.vti", expected, sizeof expected));
    assert_memory_equal(slice, expected, size);
    free(slice);
}

TEST(cuts_the_first_middle_and_last_layer_along_each_axis) {
    write_frame(*state, "whole.vti", WHOLE, 3);
    for (int axis = 0; axis < 3; axis++) {
        for (int halves = 0; halves <= 2; halves++) {
            int index = halves * (WHOLE.cells[axis] - 1) / 2;
            VtkGrid layer = WHOLE;
            layer.cells[axis] = 1;
            layer.origin[axis] += index * WHOLE.spacing;
            assert_slice_is(*state, axis, halves / 2.0, layer);
        }
    }
}

TEST(a_flat_grid_is_its_own_slice) {
    VtkGrid flat = {.cells = {6001, 9, 0}, .spacing = 0.5}; /* a row is longer than a block */
    write_frame(*state, "whole.vti", flat, 3);
    assert_slice_is(*state, 2, 0.5, flat);
}

TEST(refuses_a_place_outside_the_box) {
    size_t size;
    write_frame(*state, "whole.vti", WHOLE, 1);
    assert_null(slice_of(*state, 3, 0.5, &size));
    assert_null(slice_of(*state, 0, 1.01, &size));
    assert_null(slice_of(*state, 0, NAN, &size));
}

TEST(refuses_a_frame_that_is_cut_short_or_has_damaged_data) {
    static char bytes[FILE_ROOM];
    write_frame(*state, "whole.vti", WHOLE, 1);
    size_t whole = folder_read(*state, "whole.vti", bytes, sizeof bytes), size;
    char *data = strstr(bytes, "\n_") + 2;
    for (size_t kept = 0; kept < whole - 100; kept += 1 + kept / 2) {
        folder_write(*state, "whole.vti", bytes, kept);
        assert_null(slice_of(*state, 0, 0.5, &size));
    }
    const size_t places[] = {0, 8, 24, 31, 1000}; /* counts and sizes, then a block */
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        data[places[i]] ^= 0x55;
        folder_write(*state, "whole.vti", bytes, whole);
        assert_null(slice_of(*state, 0, 0.5, &size));
        data[places[i]] ^= 0x55;
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FOLDER_TEST(cuts_the_first_middle_and_last_layer_along_each_axis),
        FOLDER_TEST(a_flat_grid_is_its_own_slice),
        FOLDER_TEST(refuses_a_place_outside_the_box),
        FOLDER_TEST(refuses_a_frame_that_is_cut_short_or_has_damaged_data),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
