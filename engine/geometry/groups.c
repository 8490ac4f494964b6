/* The physical groups of a mesh, as regions. A group is known by its name, or else by its number.
 */
#include <stdio.h>

#include "geometry/refine.h"

enum { ANY_DIM = -1, LISTING = 600 };

static const char *const DIMENSION_NAMES[] = {"point", "curve", "surface", "volume"};

typedef struct {
    const Refinement *refinement;
    double *totals; /* by point */
    bool any;
} Tally;

static bool has_name(const Group *group, const char *name) {
    return group->name && strcmp(group->name, name) == 0;
}

static bool has_number(const Group *group, const char *name) {
    char number[16];
    (void)snprintf(number, sizeof number, "%d", group->tag);
    return strcmp(number, name) == 0;
}

static bool report_unknown(const Builder *builder, const char *name, Pointer pointer) {
    const BodyFile *file = builder->file;
    if (!file || !file->refinement)
        return report_fault(builder->report, pointer,
                            "there is no group \"%s\": only a body from a Gmsh mesh has groups. "
                            "Give the region as a box, with min and max.",
                            name);
    if (file->groups.count == 0)
        return report_fault(builder->report, pointer,
                            "there is no group \"%s\": the mesh has no physical groups. Add them "
                            "in Gmsh, or give the region as a box, with min and max.",
                            name);
    char list[LISTING] = "";
    size_t length = 0, listed = 0;
    for (; listed < file->groups.count; listed++) {
        const Group *group = &file->groups.items[listed];
        char number[16];
        (void)snprintf(number, sizeof number, "%d", group->tag);
        size_t added = (size_t)snprintf(list + length, sizeof list - length, "%s\"%s\" (%s)",
                                        listed ? ", " : "", group->name ? group->name : number,
                                        DIMENSION_NAMES[group->dim]);
        if (added >= sizeof list - length)
            break;
        length += added;
    }
    return report_fault(builder->report, pointer, "the mesh has no group \"%s\". It has %.*s%s.",
                        name, (int)length, list, listed < file->groups.count ? " and more" : "");
}

/* Marks the groups that a name stands for, and returns a bit for each dimension among them. */
static unsigned choose(const BodyFile *file, const char *name,
                       bool (*matches)(const Group *group, const char *name), bool *chosen) {
    unsigned dims = 0;
    for (size_t g = 0; g < file->groups.count; g++) {
        chosen[g] = matches(&file->groups.items[g], name);
        dims |= (unsigned)chosen[g] << file->groups.items[g].dim;
    }
    return dims;
}

static void add_shares(void *context, const Piece *piece) {
    Tally *tally = context;
    double shares[MAX_CORNERS];
    element_shares(piece->kind, piece->corners, shares);
    for (int c = 0; c < piece->kind->corner_count; c++)
        tally->totals[tally->refinement->nodes.items[piece->nodes[c]].point] += shares[c];
    tally->any = true;
}

/* Gives each point its share of the group's elements of dimension `dim`, or of them all. */
static bool tally_group(Builder *builder, const char *name, int dim, Pointer region, Tally tally) {
    const BodyFile *file = builder->file;
    Pointer pointer = pointer_format("%s/group", region.text);
    if (!file || !file->refinement)
        return report_unknown(builder, name, pointer);
    bool chosen[MAX_GROUPS];
    unsigned named = choose(file, name, has_name, chosen);
    unsigned dims = named ? named : choose(file, name, has_number, chosen);
    if (!dims)
        return report_unknown(builder, name, pointer);
    if (dim != ANY_DIM && !(dims >> dim & 1))
        return report_fault(builder->report, pointer,
                            "\"%s\" is a physical %s, and a traction in %dD acts on a physical %s.",
                            name, DIMENSION_NAMES[__builtin_ctz(dims)], builder->dim,
                            DIMENSION_NAMES[dim]);
    if (dim == ANY_DIM && !named && (dims & (dims - 1)))
        return report_fault(builder->report, pointer,
                            "the mesh has groups of several dimensions with the number %s. Give "
                            "them names, or numbers of their own.",
                            name);
    tally.refinement = file->refinement;
    for (size_t e = 0; e < file->elements.count; e++) {
        const Element *element = &file->elements.items[e];
        if (element->group != NO_GROUP && chosen[element->group] &&
            (dim == ANY_DIM || element->kind->dim == dim))
            refine(file->refinement, element, nodes_of(file, element), add_shares, &tally);
    }
    return tally.any ||
           report_fault(builder->report, pointer,
                        "the group \"%s\" holds no point of the body: it has no elements, or they "
                        "share no nodes with the body's own.",
                        name);
}

bool group_share(Builder *builder, const char *name, Pointer pointer, double *areas) {
    return tally_group(builder, name, builder->dim - 1, pointer, (Tally){.totals = areas});
}

bool group_select(Builder *builder, const char *name, Pointer pointer, PointSet *found) {
    Arena arena = {0};
    double *shares = ARENA_ARRAY(&arena, double, builder->cloud->count);
    bool known = shares && tally_group(builder, name, ANY_DIM, pointer, (Tally){.totals = shares});
    for (size_t l = 0; l < builder->cloud->count && known; l++)
        if (shares[l] > 0)
            found->points[found->count++] = (int32_t)l;
    builder->scratch.failed |= arena.failed;
    arena_free(&arena);
    return known;
}
