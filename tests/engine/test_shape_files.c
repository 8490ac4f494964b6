/* Bodies from STL surfaces and CSV point clouds, and files that are neither. */
#include <string.h>
#include <unistd.h>

#include "geometry/element.h"
#include "support/bodies.h"
#include "support/check.h"

typedef struct {
    uint32_t count;
    float corners[36][3][3];
} Facets;

/* Adds a cube, with every other facet facing inwards. */
static void add_cube(Facets *facets, float low, float high) {
    static const int HALVES[2][3] = {{0, 1, 2}, {0, 3, 2}};
    for (int f = 0; f < 12; f++, facets->count++)
        for (int c = 0; c < 3; c++)
            for (int axis = 0; axis < 3; axis++)
                facets->corners[facets->count][c][axis] =
                    CUBE_CORNERS[HEXAHEDRON.faces[f / 2][HALVES[f % 2][c]]][axis] ? high : low;
}

/* Its title begins as a text file does. The last `missing` bytes are left out. */
static const char *binary_stl(const Facets *facets, size_t missing) {
    char bytes[84 + 50 * COUNT_OF(facets->corners)] = "solid cube, with a facet or two";
    memcpy(bytes + 80, &facets->count, 4);
    for (size_t f = 0; f < facets->count; f++)
        memcpy(bytes + 84 + 50 * f + 12, facets->corners[f], sizeof facets->corners[f]);
    scratch_write(bytes, 84 + 50 * facets->count - missing);
    return scratch_shape();
}

static const char *text_file(const char *text) {
    scratch_write(text, strlen(text));
    return scratch_shape();
}

TEST(an_stl_cube_is_filled_as_a_box_is) {
    Facets facets = {0};
    add_cube(&facets, 0.1F, 0.7F);
    const Cloud *cloud = body_cloud(3,
                                    "%s, 'loads': [{'region': {'min': [0.7, 0, 0], 'max': [0.7, 1, "
                                    "1]}, 'traction': [1, 0, 0]}]",
                                    binary_stl(&facets, 0));
    assert_int_equal(cloud->count, 7 * 7 * 7);
    assert_int_equal(cloud->first_bond[cloud->count], 2 * (3 * 49 * 11 + 6 * 7 * 36 + 4 * 216));
    assert_near(total_volume(cloud), 0.216, 1e-6);
    assert_near(total_area(&cloud->loaded[0]), 0.36, 1e-6);
}

TEST(a_surface_within_another_is_a_cavity_that_no_bond_crosses) {
    Facets facets = {0};
    add_cube(&facets, 0, 1);
    add_cube(&facets, 0.4F, 0.6F);
    const Cloud *cloud = body_cloud(3, "%s", binary_stl(&facets, 0));
    assert_int_equal(cloud->count, 11 * 11 * 11 - 1);
    assert_near(total_volume(cloud), 1 - 0.008, 1e-4);
    assert_false(are_bonded(cloud, point_at(cloud, 0.4, 0.5, 0.5), point_at(cloud, 0.6, 0.5, 0.5)));
    assert_true(are_bonded(cloud, point_at(cloud, 0.4, 0.4, 0.5), point_at(cloud, 0.6, 0.4, 0.5)));
}

TEST(a_text_stl_is_filled_up_to_its_slanted_face) {
    const Cloud *cloud =
        body_cloud(3, "'shape': {'type': 'file', 'path': 'tests/engine/meshes/wedge.stl'}");
    assert_int_equal(cloud->count, 11 * 12 * 13 / 6);
    assert_near(total_volume(cloud) * 6, 1, 0.01);
}

TEST(corners_that_differ_by_rounding_still_close_a_surface) {
    Facets facets = {0};
    add_cube(&facets, 0, 1);
    facets.corners[0][0][0] = 1e-16F;
    facets.corners[0][1][0] = nextafterf(1, 0);
    assert_int_equal(body_cloud(3, "%s", binary_stl(&facets, 0))->count, 11 * 11 * 11);
}

TEST(an_open_or_cut_off_surface_is_refused) {
    Facets facets = {0};
    add_cube(&facets, 0, 1);
    assert_body_earns(IPD_FAULT, "/shape/path", "this job 2D", 2, "%s", binary_stl(&facets, 0));
    assert_body_earns(IPD_FAULT, "/shape/path", "cut off", 3, "%s", binary_stl(&facets, 70));
    assert_body_earns(IPD_FAULT, "/shape/path", "cut off", 3, "%s",
                      text_file("solid\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1"));
    facets.count--;
    assert_body_earns(IPD_FAULT, "/shape/path",
                      "open surface, so it has no inside to fill: 3 edges", 3, "%s",
                      binary_stl(&facets, 0));
}

/* Writes 5 x 4 points that stand for 0.01 each. In `row`, X, Y and V stand for the numbers. */
static const char *cloud_file(const char *head, const char *row, char decimal_mark) {
    FILE *file = scratch_open();
    (void)fputs(head, file);
    for (int point = 0; point < 20; point++)
        for (const char *c = row; *c; c++)
            if (strchr("XYV", *c))
                (void)fprintf(file, "0%c%02d", decimal_mark,
                              *c == 'X'   ? 5 + point % 5 * 10
                              : *c == 'Y' ? 5 + point / 5 * 10
                                          : 1);
            else
                (void)fputc(*c, file);
    assert_int_equal(fclose(file), 0);
    return scratch_shape();
}

TEST(a_point_cloud_is_read_as_people_save_it) {
    static const struct {
        const char *head, *row;
        char decimal_mark;
    } FORMS[] = {
        {"x,y,volume\n", "X,Y,V\n", '.'},
        {"", "X, Y, 0, V\r\n", '.'},
        {"\xEF\xBB\xBFSolid leaflet, 3 x 2;;\r\n;;\r\nX;Y;Volume\r\n", "X;Y;V\r\n;;\r\n", ','},
        {"sep=,\n\"x\",\"y\",\"volume\"\n", "\"X\",\"Y\",\"V\"\n", ','},
        {"id\tVolume [mm\xB2]\ty (mm)\tx (mm)\tnote\r", "7\tV\tY\tX\tsoft\r", '.'},
        {"# x,y,volume\n", "  X   Y   V\n", '.'},
        {"a,b,c\nmm,mm,mm2\n", "X,Y,V,\n", '.'},
    };
    for (size_t i = 0; i < COUNT_OF(FORMS); i++) {
        const Cloud *cloud =
            body_cloud(2, "%s", cloud_file(FORMS[i].head, FORMS[i].row, FORMS[i].decimal_mark));
        assert_int_equal(cloud->count, 20);
        assert_int_equal(point_at(cloud, 0.45, 0.05, 0), 4);
        assert_near(total_volume(cloud), 0.2, 1e-14);
    }
}

TEST(a_regular_point_cloud_has_the_bonds_and_loads_of_a_lattice) {
    const Cloud *cloud =
        body_cloud(2, "'shape': {'type': 'file', 'path': 'tests/engine/meshes/patch.csv'}, 'loads':"
                      " [{'region': {'min': [0.5, -1], 'max': [0.5, 1]}, 'traction': [1, 0]}]");
    for (size_t l = 0; l < cloud->count; l++)
        assert_near(cloud->local_spacing[l], 0.125, 1e-15);
    assert_int_equal(cloud->first_bond[cloud->count], 2 * (4 * 7 + 5 * 5 + 2 * 12));
    assert_near(total_area(&cloud->loaded[0]), 0.375, 1e-14);

    cloud = body_cloud(
        2, "%s, 'loads': [{'region': {'min': [0.5, 0], 'max': [0.5, 0.4]}, 'traction': [1, 0]}]",
        cloud_file("", "X,Y,V\n", '.'));
    assert_near(total_area(&cloud->loaded[0]), 0.4, 1e-14);
}

TEST(a_slip_in_a_point_cloud_is_named_with_its_line) {
    static const char *const CASES[][2] = {
        {"x,y,volume\n0,0,1\n0,l,1\n", "\"l\" on line 3"},
        {"x,y,volume\n# a note\n0,0,1\n#REF!,1,1\n", "\"#REF!\" on line 4"},
        {"0,O,1\n0,1,1\n", "\"O\" on line 1"},
        {"x,y,volume\n0,0,1\n0,1", "cut off"},
        {"x,y,volume\n0,0,1\n1,0,-1\n", "volume of -1 on line 3"},
        {"x,y,volume\n0,0,1\n1,0,1\n0,0,1\n", "lines 2 and 4"},
        {"x,y,volume\n0,5,0,5,0,01\n", "semicolons"},
        {"x;y;volume\n0,5;0;1\n1.000;0;1\n", "one decimal mark"},
        {"x,y,z\n0,0,1\n", "needs the columns x,y,volume"},
        {"x,y,volume\n", "no points"},
        {"x,y,volume\n0,0,1e6\n1,0,1e6\n0,1,1e6\n", "other units"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        assert_body_earns(IPD_FAULT, "/shape/path", CASES[i][1], 2, "%s", text_file(CASES[i][0]));
    assert_body_earns(IPD_WARNING, "/shape", "leak", 2, "%s",
                      text_file("0,0,0.25\n1,0,0.25\n0,1,0.25\n1,1,0.25\n"));
}

TEST(what_is_no_geometry_file_is_refused) {
    static const char *const PATHS[][2] = {
        {"tests", "a folder"}, {"/dev/null", "not a regular file"}, {"no.msh", "No such file"}};
    for (size_t i = 0; i < COUNT_OF(PATHS); i++)
        assert_body_earns(IPD_FAULT, "/shape/path", PATHS[i][1], 2,
                          "'shape': {'type': 'file', 'path': '%s'}", PATHS[i][0]);
    static const char *const CONTENTS[][2] = {
        {"", "empty"}, {"Dear all,\n", "is not a Gmsh mesh"}, {"\x1F\x8B\x08", "gzip"}};
    for (size_t i = 0; i < COUNT_OF(CONTENTS); i++)
        assert_body_earns(IPD_FAULT, "/shape/path", CONTENTS[i][1], 2, "%s",
                          text_file(CONTENTS[i][0]));

    FILE *file = scratch_open();
    assert_int_equal(ftruncate(fileno(file), 257 << 20), 0);
    assert_int_equal(fclose(file), 0);
    assert_body_earns(IPD_FAULT, "/shape/path", "the limit is 256 MiB", 2, "%s", scratch_shape());
}

TEST(solids_that_overlap_are_united_and_fill_each_others_cavities) {
    Facets facets = {0};
    add_cube(&facets, 0, 0.7F);
    add_cube(&facets, 0.3F, 1);
    const Cloud *cloud = body_cloud(3, "%s", binary_stl(&facets, 0));
    assert_int_equal(cloud->count, 2 * 8 * 8 * 8 - 5 * 5 * 5);
    assert_near(total_volume(cloud), 2 * 0.343 - 0.064, 1e-4);
    assert_true(are_bonded(cloud, point_at(cloud, 0.2, 0.5, 0.5), point_at(cloud, 0.4, 0.5, 0.5)));
    add_cube(&facets, 0.1F, 0.5F);
    cloud = body_cloud(3, "%s", binary_stl(&facets, 0));
    assert_near(total_volume(cloud), 2 * 0.343 - 0.064 - (0.064 - 0.008), 1e-4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_stl_cube_is_filled_as_a_box_is),
        cmocka_unit_test(a_surface_within_another_is_a_cavity_that_no_bond_crosses),
        cmocka_unit_test(a_text_stl_is_filled_up_to_its_slanted_face),
        cmocka_unit_test(corners_that_differ_by_rounding_still_close_a_surface),
        cmocka_unit_test(an_open_or_cut_off_surface_is_refused),
        cmocka_unit_test(a_point_cloud_is_read_as_people_save_it),
        cmocka_unit_test(a_regular_point_cloud_has_the_bonds_and_loads_of_a_lattice),
        cmocka_unit_test(a_slip_in_a_point_cloud_is_named_with_its_line),
        cmocka_unit_test(what_is_no_geometry_file_is_refused),
        cmocka_unit_test(solids_that_overlap_are_united_and_fill_each_others_cavities),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
