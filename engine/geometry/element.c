#include "geometry/element.h"

const ElementKind POINT_ELEMENT = {"points", .simplex = true, .corner_count = 1, .per_node = 1};

const ElementKind LINE = {
    "lines",         .dim = 1,          .simplex = true, .corner_count = 2,
    .edge_count = 1, .edges = {{0, 1}}, .per_node = 1,
};

const ElementKind TRIANGLE = {
    "triangles",
    .dim = 2,
    .simplex = true,
    .corner_count = 3,
    .edge_count = 3,
    .face_count = 3,
    .edges = {{0, 1}, {1, 2}, {2, 0}},
    .faces = {{0, 1}, {1, 2}, {2, 0}},
    .face_kind = &LINE,
    .per_node = 2,
};

const ElementKind QUADRILATERAL = {
    "quadrilaterals",
    .dim = 2,
    .corner_count = 4,
    .edge_count = 4,
    .face_count = 4,
    .edges = {{0, 1}, {1, 2}, {2, 3}, {3, 0}},
    .faces = {{0, 1}, {1, 2}, {2, 3}, {3, 0}},
    .face_kind = &LINE,
    .per_node = 1,
};

const ElementKind TETRAHEDRON = {
    "tetrahedra",
    .dim = 3,
    .simplex = true,
    .corner_count = 4,
    .edge_count = 6,
    .face_count = 4,
    .edges = {{0, 1}, {1, 2}, {2, 0}, {3, 0}, {3, 2}, {3, 1}},
    .faces = {{0, 1, 2}, {0, 1, 3}, {0, 2, 3}, {1, 2, 3}},
    .face_kind = &TRIANGLE,
    .per_node = 6,
};

// clang-format off
const ElementKind HEXAHEDRON = {
    "hexahedra",
    .dim = 3,
    .corner_count = 8,
    .edge_count = 12,
    .face_count = 6,
    .edges = {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 5}, {2, 3},
              {2, 6}, {3, 7}, {4, 5}, {4, 7}, {5, 6}, {6, 7}},
    .faces = {{0, 1, 2, 3}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}},
    .face_kind = &QUADRILATERAL,
    .per_node = 1,
};
// clang-format on

const uint8_t CUBE_CORNERS[MAX_CORNERS][3] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0},
                                              {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};

/* A side of a quadrilateral or hexahedron may be this many spacings long. */
static const double LONGEST_SIDE = 1.25;

/* The length, area or volume that `dim` vectors span. */
static double spanned(const Vec *sides, int dim) {
    if (dim < 2)
        return dim == 0 ? 1 : vec_norm(sides[0]);
    Vec normal = vec_cross(sides[0], sides[1]);
    return dim == 2 ? vec_norm(normal) : fabs(vec_dot(normal, sides[2]));
}

/* Adds the Gauss point next to one corner. Two along each axis integrate a volume exactly. */
static void add_gauss_point(const ElementKind *kind, const Vec *corners, int next_to,
                            double *shares) {
    const double near = 0.5 + 0.5 / sqrt(3);
    int dim = kind == &HEXAHEDRON ? 3 : 2;
    double shape[MAX_CORNERS];
    Vec tangents[3] = {0};
    for (int c = 0; c < kind->corner_count; c++) {
        double factors[3] = {1, 1, 1};
        for (int axis = 0; axis < dim; axis++)
            factors[axis] = CUBE_CORNERS[c][axis] == CUBE_CORNERS[next_to][axis] ? near : 1 - near;
        shape[c] = factors[0] * factors[1] * factors[2];
        for (int axis = 0; axis < dim; axis++) {
            double slope = (CUBE_CORNERS[c][axis] ? 1 : -1) * shape[c] / factors[axis];
            tangents[axis] = vec_step(tangents[axis], slope, vec_sub(corners[c], corners[0]));
        }
    }
    double weight = spanned(tangents, dim) / kind->corner_count;
    for (int c = 0; c < kind->corner_count; c++)
        shares[c] += weight * shape[c];
}

double element_shares(const ElementKind *kind, const Vec *corners, double shares[MAX_CORNERS]) {
    Vec sides[3] = {0};
    for (int i = 0; i < kind->dim; i++)
        sides[i] = vec_sub(corners[i + 1], corners[0]);
    double even =
        kind->simplex ? spanned(sides, kind->dim) / kind->per_node / kind->corner_count : 0;
    for (int c = 0; c < MAX_CORNERS; c++)
        shares[c] = c < kind->corner_count ? even : 0;
    for (int c = 0; c < kind->corner_count && !kind->simplex; c++)
        add_gauss_point(kind, corners, c, shares);
    double measure = 0;
    for (int c = 0; c < kind->corner_count; c++)
        measure += shares[c];
    return measure;
}

double element_spacing(const ElementKind *kind, const Vec *corners, double measure) {
    double longest = 0;
    for (int e = 0; e < kind->edge_count; e++)
        longest =
            greater(longest, vec_distance(corners[kind->edges[e][0]], corners[kind->edges[e][1]]));
    /* The longest edge of a simplex cut from a lattice is the diagonal of a cell. */
    double by_length = longest / (kind->simplex ? sqrt(kind->dim) : LONGEST_SIDE);
    return greater(side_of_cube(measure * kind->per_node, kind->dim), by_length);
}
