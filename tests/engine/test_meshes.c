/* Bodies from Gmsh meshes: meshes written here, and the small ones of Gmsh's own in meshes/. */
#include <stdlib.h>
#include <string.h>

#include "geometry/element.h"
#include "support/bodies.h"
#include "support/check.h"

#define SAMPLE(name) "'shape': {'type': 'file', 'path': 'tests/engine/meshes/" name "'"

/* A unit square or cube. */
typedef struct {
    int dim, divisions;
    bool simplices;
    double jitter;  /* of the inner nodes, in divisions */
    double grading; /* x becomes x + grading x (1 - x) */
    bool slit;      /* the nodes at x = 1/2 are doubled above y = 1/2 */
} Block;

/* The numbering has gaps, and a doubled node takes the number after its twin's. */
static int node_tag(const Block *block, const int site[3]) {
    int side = block->divisions + 1;
    return 100 + 3 * ((site[2] * side + site[1]) * side + site[0]);
}

static int site_count(const Block *block, int side) {
    return side * side * (block->dim == 3 ? side : 1);
}

static void write_nodes(FILE *file, const Block *block) {
    int side = block->divisions + 1, count = site_count(block, side);
    uint64_t seed = 3;
    (void)fprintf(file, "$Nodes\n%d\n", 2 * count);
    for (int i = count - 1; i >= 0; i--) {
        int site[3] = {i % side, i / side % side, i / side / side};
        double x[3] = {0};
        for (int axis = 0; axis < block->dim; axis++) {
            bool inner = site[axis] % block->divisions != 0;
            x[axis] = (site[axis] + inner * block->jitter * random_between(&seed, -1, 1)) /
                      block->divisions;
            x[axis] += block->grading * x[axis] * (1 - x[axis]);
        }
        for (int twin = 0; twin < 2; twin++)
            (void)fprintf(file, "%d %.17g %.17g %.17g\n", node_tag(block, site) + twin, x[0], x[1],
                          x[2]);
    }
    (void)fputs("$EndNodes\n", file);
}

/* Half of the simplices of a cell are left-handed. */
static void write_elements(FILE *file, const Block *block) {
    static const uint8_t WHOLE[8] = {0, 1, 2, 3, 4, 5, 6, 7};
    static const uint8_t SIMPLICES[6][4] = {{0, 1, 2, 6}, {0, 3, 2, 6}, {0, 1, 5, 6},
                                            {0, 4, 5, 6}, {0, 3, 7, 6}, {0, 4, 7, 6}};
    int n = block->divisions, cells = site_count(block, n), dim = block->dim;
    int parts = !block->simplices ? 1 : dim == 2 ? 2 : 6;
    int corners = block->simplices ? dim + 1 : 1 << dim;
    (void)fprintf(file, "$Elements\n%d\n", cells * parts);
    for (int e = 0; e < cells * parts; e++) {
        int cell = e / parts, start[3] = {cell % n, cell / n % n, cell / n / n};
        (void)fprintf(file, "%d %d 0", e + 1, 2 * dim - 1 - block->simplices);
        for (int c = 0; c < corners; c++) {
            const uint8_t *step =
                CUBE_CORNERS[block->simplices ? SIMPLICES[e % parts][c] : WHOLE[c]];
            int site[3] = {start[0] + step[0], start[1] + step[1], start[2] + step[2]};
            bool twin = block->slit && 2 * start[0] == n && step[0] == 0 && 2 * site[1] > n;
            (void)fprintf(file, " %d", node_tag(block, site) + twin);
        }
        (void)fputc('\n', file);
    }
    (void)fputs("$EndElements\n", file);
}

static const char *shape_of(Block block) {
    FILE *file = scratch_open();
    (void)fputs("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n", file);
    write_nodes(file, &block);
    write_elements(file, &block);
    assert_int_equal(fclose(file), 0);
    return scratch_shape();
}

TEST(a_regular_mesh_is_refined_into_its_lattice_twin) {
    static const int DIVISIONS[] = {1, 2, 10};
    for (int dim = 2; dim <= 3; dim++)
        for (size_t i = 0; i < 2 * COUNT_OF(DIVISIONS); i++) {
            Block block = {dim, DIVISIONS[i / 2], .simplices = i % 2};
            const Cloud *cloud = body_cloud(dim, "%s", shape_of(block));
            assert_int_equal(cloud->count, dim == 2 ? 121 : 1331);
            /* Steps of 1 and 2 along an axis, and along the diagonals of faces and of the cube. */
            size_t bonds = dim == 2 ? 2 * 11 * 19 + 2 * 100 : 3 * 121 * 19 + 6 * 1100 + 4 * 1000;
            assert_int_equal(cloud->first_bond[cloud->count], 2 * bonds);
            size_t middle = point_at(cloud, 0.3, 0.6, dim == 3 ? 0.2 : 0);
            assert_near(cloud->volume[middle], pow(0.1, dim), 1e-14);
            assert_near(cloud->local_spacing[middle], 0.1, 1e-14);
        }
}

TEST(an_uneven_mesh_keeps_its_volume_and_has_mutual_bonds) {
    for (int kind = 0; kind < 4; kind++) {
        Block block = {2 + kind / 2, 4, kind % 2, .jitter = 0.2, .grading = 0.4};
        const Cloud *cloud = body_cloud(block.dim, "%s", shape_of(block));
        assert_near(total_volume(cloud), 1, 1e-12);
        assert_bonds_are_mutual(cloud);
        double neighbours = (double)cloud->first_bond[cloud->count] / (double)cloud->count;
        assert_near(neighbours / neighbours_within(2.015, block.dim), 1, 0.35);
        for (size_t l = 0; l < cloud->count; l++)
            assert_true(cloud->local_spacing[l] < 0.2);
    }
}

TEST(horizons_follow_the_local_spacing) {
    const Cloud *cloud = body_cloud(2, "%s", shape_of((Block){2, 20, .grading = 0.6}));
    assert_int_equal(cloud->count, 21 * 21);
    assert_near(cloud->local_spacing[point_at(cloud, 0, 0, 0)], 0.05 * (1 + 0.6 * 0.95), 1e-12);
    assert_near(cloud->local_spacing[point_at(cloud, 1, 1, 0)], 0.05 * (1 - 0.6 * 0.95), 1e-12);
}

TEST(no_bond_crosses_a_slit_of_doubled_nodes) {
    for (int kind = 0; kind < 4; kind++) {
        Block block = {2 + kind / 2, 2, kind % 2, .slit = true};
        const Cloud *cloud = body_cloud(block.dim, "%s", shape_of(block));
        assert_int_equal(cloud->count, (121 + 5) * (block.dim == 3 ? 11 : 1));
        assert_bonds_are_mutual(cloud);
        for (size_t l = 0; l < cloud->count; l++) {
            double least = INFINITY, most = -INFINITY;
            for (size_t bond = cloud->first_bond[l]; bond < cloud->first_bond[l + 1]; bond++) {
                least = lesser(least, cloud->position[0][cloud->neighbour[bond]]);
                most = greater(most, cloud->position[0][cloud->neighbour[bond]]);
            }
            bool spans_slit = least < 0.49 && most > 0.51,
                 near = fabs(cloud->position[0][l] - 0.5) < 0.15;
            if (near && fabs(cloud->position[1][l] - 0.5) > 0.05)
                assert_int_equal(spans_slit, cloud->position[1][l] < 0.5);
        }
    }
}

TEST(parts_that_touch_without_sharing_nodes_get_a_warning) {
    static const char HALVES[] = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n6\n"
                                 "1 0 0 0\n2 1 0 0\n3 0 1 0\n4 1 0 0\n5 1 1 0\n6 0 1 0\n$EndNodes\n"
                                 "$Elements\n2\n1 2 0 1 2 3\n2 2 0 4 5 6\n$EndElements\n";
    scratch_write(HALVES, strlen(HALVES));
    assert_body_earns(IPD_WARNING, "/shape", "has 66 of its 132 points", 2, "%s", scratch_shape());
}

TEST(box_regions_hold_and_load_a_mesh) {
    const Cloud *cloud = body_cloud(
        3,
        "%s, 'constraints': [{'region': {'min': [0, 0, 0], 'max': [0, 1, 1]}},"
        " {'region': {'min': [0, 0, 0.47], 'max': [1, 1, 0.47]}}],"
        " 'loads': [{'region': {'min': [1, 0.25, -1], 'max': [1, 2, 2]}, 'traction': [1, 0, 0]}]",
        shape_of((Block){3, 10, true, .jitter = 0.2}));
    assert_int_equal(cloud->held[0].count, 121);
    assert_in_range(cloud->held[1].count, 121 * 3 / 4, 121 * 3 / 2);
    assert_near(total_area(&cloud->loaded[0]), 0.75, 1e-12);
}

TEST(every_form_of_the_format_gives_the_same_body) {
    static const char *const FORMS[] = {"22",          "22-bin",    "41",    "41-bin",
                                        "41-bin-part", "41-order3", "meshio"};
    for (size_t i = 0; i < COUNT_OF(FORMS); i++) {
        const Cloud *cloud = body_cloud(
            2,
            SAMPLE("plate-%s.msh") "}, 'constraints': [{'region': {'group': 'left'}}],"
                                   " 'loads': [{'region': {'group': 'right'}, 'traction': [1, 0]}]",
            FORMS[i]);
        assert_int_equal(cloud->count, 11 * 6);
        assert_near(total_volume(cloud), 0.5, 1e-12);
        assert_int_equal(cloud->held[0].count, 6);
        assert_int_equal(cloud->held[0].points[5], point_at(cloud, 0, 0.5, 0));
        assert_near(total_area(&cloud->loaded[0]), 0.5, 1e-12);
    }
}

TEST(a_group_of_cells_is_a_zone_by_name_or_by_number) {
    static const char *const NAMES[] = {"soft half", "4"};
    for (int i = 0; i < 4; i++) {
        const Cloud *cloud =
            body_cloud(2,
                       SAMPLE("plate-%s.msh") "}, 'regions': [{'region': {'group': '%s'},"
                                              " 'failure': {'critical_stretch': 2}}]",
                       i < 2 ? "22" : "41", NAMES[i % 2]);
        for (size_t l = 0; l < cloud->count; l++)
            assert_int_equal(cloud->zone[l], cloud->position[0][l] < 0.51);
    }
}

/* Straight sides would lose 10% of the volume, and 2.5% of the round face. */
TEST(second_order_elements_keep_their_curves) {
    static const char *const KINDS[] = {"tetrahedra", "hexahedra"};
    for (size_t i = 0; i < COUNT_OF(KINDS); i++) {
        const Cloud *cloud = body_cloud(
            3,
            SAMPLE(
                "rod-%s.msh") "}, 'loads': [{'region': {'group': 'round'}, 'traction': [1, 0, 0]}]",
            KINDS[i]);
        assert_near(total_volume(cloud) / (M_PI / 4), 1, 0.005);
        assert_near(total_area(&cloud->loaded[0]) / (M_PI / 2), 1, 0.005);
        for (size_t k = 0; k < cloud->loaded[0].count; k++) {
            Vec x = cloud_point(cloud, (size_t)cloud->loaded[0].points[k]);
            assert_near(hypot(x.at[0], x.at[1]), 1, 0.002);
        }
    }
}

TEST(a_mesh_is_scaled_and_then_moved) {
    const Cloud *cloud =
        body_cloud(2, SAMPLE("plate-41.msh") ", 'scale': 2, 'translate': [-1, 0.5]}");
    assert_near(total_volume(cloud), 2, 1e-12);
    assert_int_equal(point_at(cloud, 1, 1.5, 0), 21 * 11 - 1);
}

TEST(a_wrong_group_is_refused_with_those_that_there_are) {
    assert_body_earns(IPD_FAULT, "/constraints/0/region/group",
                      "\"left\" (curve), \"right\" (curve)", 2,
                      SAMPLE("plate-41.msh") "}, 'constraints': [{'region': {'group': 'lfet'}}]");
    assert_body_earns(
        IPD_FAULT, "/loads/0/region/group", "acts on a physical curve", 2,
        SAMPLE("plate-41.msh") "}, 'loads': [{'region': {'group': 'plate'}, 'traction': [1, 0]}]");
}

TEST(a_mesh_of_the_wrong_dimension_or_units_is_refused) {
    assert_body_earns(IPD_FAULT, "/shape/path", "is a 3D mesh", 2, SAMPLE("rod-hexahedra.msh") "}");
    assert_body_earns(IPD_FAULT, "/shape/path", "no tetrahedra", 3, SAMPLE("plate-22.msh") "}");
    assert_body_earns(IPD_FAULT, "/shape/scale", "other units? Try \"scale\": 1.", 2,
                      SAMPLE("plate-22.msh") ", 'scale': 1000}");
    assert_body_earns(IPD_FAULT, "/shape/scale", "other units? Try \"scale\": 1.", 2,
                      SAMPLE("plate-22.msh") ", 'scale': 0.001}");
    assert_body_earns(IPD_FAULT, "/shape/translate", "(-0.5, -0.25) would centre it", 2,
                      SAMPLE("plate-22.msh") ", 'translate': [1.5, 0]}");
}

TEST(a_mesh_that_is_cut_off_anywhere_says_so) {
    static const char *const FORMS[] = {"22", "22-bin", "41", "41-bin"};
    for (size_t i = 0; i < COUNT_OF(FORMS); i++) {
        char bytes[4096];
        FILE *file = fopen(pointer_format("tests/engine/meshes/plate-%s.msh", FORMS[i]).text, "rb");
        assert_non_null(file);
        size_t size = fread(bytes, 1, sizeof bytes, file);
        assert_int_equal(fclose(file), 0);
        for (size_t kept = strlen("$MeshFormat"); kept < size - 1; kept++) {
            scratch_write(bytes, kept);
            assert_body_earns(IPD_FAULT, "/shape/path", "cut off", 2, "%s", scratch_shape());
        }
    }
}

TEST(a_slip_in_a_mesh_is_named) {
    static const struct {
        const char *version, *node, *element, *words;
    } CASES[] = {
        {"4", "3 0 1 0", "1 2 0 1 2 3", "version 4 "},
        {"2.2", "3 0 one 0", "1 2 0 1 2 3", "\"one\" on line 8"},
        {"2.2", "3 0 nan 0", "1 2 0 1 2 3", "a finite coordinate"},
        {"2.2", "2 0 1 0", "1 2 0 1 2 3", "two nodes with the number 2"},
        {"2.2", "3 0 1 0", "1 2 0 1 2 4", "node 4"},
        {"2.2", "3 0 1 0", "1 6 0 1 2 3 1 2 3", "prisms"},
        {"2.2", "3 0 0 1", "1 2 0 1 2 3", "xy plane"},
        {"2.2", "3 0.5 0 0", "1 2 0 1 2 3", "no volume"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        char *text =
            job_text("$MeshFormat\n%s 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 1 0 0\n%s\n"
                     "$EndNodes\n$Elements\n1\n%s\n$EndElements\n",
                     CASES[i].version, CASES[i].node, CASES[i].element);
        scratch_write(text, strlen(text));
        free(text);
        assert_body_earns(IPD_FAULT, "/shape/path", CASES[i].words, 2, "%s", scratch_shape());
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_regular_mesh_is_refined_into_its_lattice_twin),
        cmocka_unit_test(an_uneven_mesh_keeps_its_volume_and_has_mutual_bonds),
        cmocka_unit_test(horizons_follow_the_local_spacing),
        cmocka_unit_test(no_bond_crosses_a_slit_of_doubled_nodes),
        cmocka_unit_test(parts_that_touch_without_sharing_nodes_get_a_warning),
        cmocka_unit_test(box_regions_hold_and_load_a_mesh),
        cmocka_unit_test(every_form_of_the_format_gives_the_same_body),
        cmocka_unit_test(a_group_of_cells_is_a_zone_by_name_or_by_number),
        cmocka_unit_test(second_order_elements_keep_their_curves),
        cmocka_unit_test(a_mesh_is_scaled_and_then_moved),
        cmocka_unit_test(a_wrong_group_is_refused_with_those_that_there_are),
        cmocka_unit_test(a_mesh_of_the_wrong_dimension_or_units_is_refused),
        cmocka_unit_test(a_mesh_that_is_cut_off_anywhere_says_so),
        cmocka_unit_test(a_slip_in_a_mesh_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
