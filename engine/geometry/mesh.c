/* A body from a volume mesh. Its points are the nodes, so they reach the boundary, where groups,
 * loads and probes need them. Each takes its lumped share of the cells around it. */
#include "geometry/refine.h"

/* In spacings: no cell is left larger than this. At the default that is 3/4 of a grid cell. */
static const double COARSEST = 1.5;

/* A node's step into the body, as a part of the way to the centres of its cells. */
static const double INWARD = 1e-3;

static Key key_of_corners(const int32_t *nodes, int count) {
    Key key = {0};
    for (int c = 0; c < count; c++)
        key = key_add(key, (uint64_t)nodes[c], 1);
    return key;
}

static bool check_dimension(const BodyFile *file) {
    const ElementKind *highest = NULL;
    for (size_t e = 0; e < file->elements.count; e++)
        if (!highest || file->elements.items[e].kind->dim > highest->dim)
            highest = file->elements.items[e].kind;
    int dim = file->builder->dim;
    if (!highest)
        return file_fault(file,
                          "has no elements. It may be cut off, or saved before it was meshed.");
    if (highest->dim > dim)
        return file_fault(file, "is a 3D mesh of %s, and domain.size makes this job 2D.",
                          highest->plural);
    return highest->dim == dim ||
           file_fault(file,
                      "has %s but no %s, which a %dD job needs. Mesh it with gmsh -%d, and if it "
                      "has physical groups, put the %s in one too: Gmsh saves nothing else.",
                      highest->plural,
                      dim == 2 ? "triangles or quadrilaterals" : "tetrahedra or hexahedra", dim,
                      dim, dim == 2 ? "surface" : "volume");
}

bool mesh_find_cells(BodyFile *file) {
    if (!check_dimension(file))
        return false;
    Arena arena = {0};
    Catalog seen = {0};
    for (size_t e = 0; e < file->elements.count; e++) {
        Element *element = &file->elements.items[e];
        const int32_t *nodes = nodes_of(file, element);
        if (element->kind->dim != file->builder->dim)
            continue;
        int32_t *number =
            catalog_entry(&seen, &arena, key_of_corners(nodes, element->kind->corner_count));
        if (!number)
            break;
        element->is_cell = *number == NOT_LISTED;
        *number = (int32_t)e;
        for (int i = 0; i < element_node_count(element); i++)
            file->bounds = box_join(file->bounds, box_at(file->places.items[nodes[i]]));
    }
    file->builder->scratch.failed |= arena.failed;
    arena_free(&arena);
    return !file->builder->scratch.failed;
}

/* ---- How finely to split ------------------------------------------------------------------ */

typedef struct {
    double splits;                     /* along each edge */
    double volume, points, neighbours; /* the last for each point */
} Plan;

/* Brings the mean spacing as near to dX as a whole number can. */
static Plan plan_refinement(const Builder *builder) {
    const BodyFile *file = builder->file;
    double volume = 0, nodes = 0, mean = 0, largest = 0, reached = 0;
    for (size_t e = 0; e < file->elements.count; e++) {
        const Element *cell = &file->elements.items[e];
        if (!cell->is_cell)
            continue;
        Vec corners[MAX_CORNERS];
        double shares[MAX_CORNERS];
        for (int c = 0; c < cell->kind->corner_count; c++)
            corners[c] = file->places.items[nodes_of(file, cell)[c]];
        double measure = element_shares(cell->kind, corners, shares);
        double spacing = element_spacing(cell->kind, corners, measure);
        volume += measure;
        nodes += 1.0 / cell->kind->per_node;
        mean += measure * spacing;
        largest = greater(largest, spacing);
        reached += pow(spacing, builder->dim) / cell->kind->per_node;
    }
    if (!(volume > 0))
        return (Plan){.splits = 1};
    double splits = greater(round(mean / volume / builder->spacing - TOLERANCE),
                            ceil(largest / (COARSEST * builder->spacing) - TOLERANCE));
    splits = greater(splits, 1);
    double points = pow(side_of_cube(nodes, builder->dim) * splits + 1, builder->dim);
    double neighbours = neighbours_within(builder->body->horizon, builder->dim) * reached / volume;
    return (Plan){splits, volume, points, lesser(neighbours, points)};
}

static CloudSize estimate(const Builder *builder) {
    Plan plan = plan_refinement(builder);
    return (CloudSize){plan.points, plan.points * plan.neighbours / 2, false};
}

/* ---- Nodes -------------------------------------------------------------------------------- */

/* Spacings and inward steps are summed with the volumes as weights. */
static void lump(void *context, const Piece *piece) {
    Node *nodes = ((Refinement *)context)->nodes.items;
    const ElementKind *kind = piece->kind;
    double shares[MAX_CORNERS];
    double spacing =
        element_spacing(kind, piece->corners, element_shares(kind, piece->corners, shares));
    Vec center = {0};
    for (int c = 0; c < kind->corner_count; c++)
        center = vec_step(center, 1.0 / kind->corner_count, piece->corners[c]);
    for (int c = 0; c < kind->corner_count; c++) {
        Node *node = &nodes[piece->nodes[c]];
        node->volume += shares[c];
        node->spacing += shares[c] * spacing;
        node->inward = vec_step(node->inward, shares[c], vec_sub(center, node->position));
    }
}

static void make_nodes(Refinement *refinement) {
    const BodyFile *file = refinement->file;
    for (size_t e = 0; e < file->elements.count && !file->builder->scratch.failed; e++) {
        const Element *element = &file->elements.items[e];
        if (element->is_cell)
            refine(refinement, element, nodes_of(file, element), lump, refinement);
    }
    for (size_t i = 0; i < refinement->nodes.count; i++) {
        Node *node = &refinement->nodes.items[i];
        if (node->volume > 0) {
            node->spacing /= node->volume;
            node->inward = vec_scale(INWARD / node->volume, node->inward);
        }
    }
}

/* ---- The boundary ------------------------------------------------------------------------- */

typedef struct {
    Arena *arena;
    LIST_OF(Vec) corners;
} Boundary;

static void add_facet(void *context, const Piece *piece) {
    static const uint8_t TRIANGLES[6] = {0, 1, 2, 2, 3, 0};
    Boundary *boundary = context;
    int count = piece->kind == &QUADRILATERAL ? 6 : piece->kind->corner_count;
    for (int i = 0; i < count; i++)
        (void)LIST_ADD(boundary->arena, &boundary->corners, piece->corners[TRIANGLES[i]]);
}

/* On the first pass a face is toggled by each cell that has it. On the second, those that are still
 * set have one cell alone, and so are on the boundary. */
static void visit_faces(Refinement *refinement, Catalog *faces, Arena *arena, Boundary *boundary) {
    const BodyFile *file = refinement->file;
    for (size_t e = 0; e < file->elements.count; e++) {
        const Element *cell = &file->elements.items[e];
        Element face = {.kind = cell->kind->face_kind};
        for (int f = 0; f < cell->kind->face_count && cell->is_cell; f++) {
            int32_t nodes[MAX_CORNERS] = {0};
            for (int c = 0; c < face.kind->corner_count; c++)
                nodes[c] = nodes_of(file, cell)[cell->kind->faces[f][c]];
            int32_t *owner =
                catalog_entry(faces, arena, key_of_corners(nodes, face.kind->corner_count));
            if (!owner)
                return;
            if (!boundary)
                *owner = *owner == NOT_LISTED ? (int32_t)e : NOT_LISTED;
            else if (*owner == (int32_t)e)
                refine(refinement, &face, nodes, add_facet, boundary);
        }
    }
}

static bool make_figure(Builder *builder, Refinement *refinement) {
    Arena arena = {0};
    Catalog faces = {0};
    Boundary boundary = {.arena = &builder->scratch};
    visit_faces(refinement, &faces, &arena, NULL);
    visit_faces(refinement, &faces, &arena, &boundary);
    builder->scratch.failed |= arena.failed;
    arena_free(&arena);

    Surface surface;
    if (builder->scratch.failed ||
        !surface_init(&surface, &builder->scratch, builder->dim, boundary.corners.items,
                      boundary.corners.count / (size_t)builder->dim))
        return false;
    builder->figure = figure_within(surface, builder->tolerance);
    return true;
}

/* Parts that touch without sharing nodes look whole in a viewer, and fall apart in a run. */
static void warn_if_in_pieces(const Builder *builder) {
    size_t count = cloud_first_piece_size(builder->cloud);
    if (count > 0 && count < builder->cloud->count && builder->body->crack_count == 0)
        report_warning(builder->report, BODY_POINTER(builder, "/shape"),
                       "the mesh is in separate pieces: the one at %s has %zu of its %zu points. "
                       "Parts are bonded only where they share nodes, so if they should be one, "
                       "join them in Gmsh with Coherence or BooleanFragments.",
                       place_text(cloud_point(builder->cloud, 0), builder->dim).text, count,
                       builder->cloud->count);
}

static bool build(Builder *builder) {
    BodyFile *file = builder->file;
    Plan plan = plan_refinement(builder);
    if (!(plan.volume > pow(builder->tolerance, builder->dim)))
        return file_fault(file, "has no volume: all of its elements are flat.");
    if (plan.points > MAX_MESH_POINTS)
        return file_fault(file,
                          "would have %.3g points once every edge is split in %.0f to suit the "
                          "grid, and the limit is %d. Make its largest elements smaller, or use "
                          "fewer cells.",
                          plan.points, plan.splits, MAX_MESH_POINTS);
    Refinement *refinement = file->refinement = refinement_create(file, (int)plan.splits);
    if (!refinement)
        return false;
    make_nodes(refinement);
    if (builder->scratch.failed || !make_figure(builder, refinement) ||
        !scatter_build(builder, refinement->nodes.items, refinement->nodes.count))
        return false;
    warn_if_in_pieces(builder);
    return true;
}

const PointSource MESH_SOURCE = {estimate, build};
