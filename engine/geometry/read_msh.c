/* Gmsh's MSH format, versions 2.2 and 4.1, as text and in binary.
 *
 * In version 2 an element names its physical group. In version 4 it belongs to an entity, and the
 * entity names any number of groups. Nothing is allocated on the word of a count in the file. */
#include <stdio.h>
#include <stdlib.h>

#include "geometry/catalog.h"
#include "geometry/scanner.h"

typedef struct {
    const ElementKind *kind;
    int node_count;
    bool curved; /* of second order. Higher orders are read by their corners. */
} ElementType;

static const ElementType ELEMENT_TYPES[] = {
    [15] = {&POINT_ELEMENT, 1, false},
    [1] = {&LINE, 2, false},
    [8] = {&LINE, 3, true},
    [26] = {&LINE, 4, false},
    [27] = {&LINE, 5, false},
    [2] = {&TRIANGLE, 3, false},
    [9] = {&TRIANGLE, 6, true},
    [21] = {&TRIANGLE, 10, false},
    [23] = {&TRIANGLE, 15, false},
    [3] = {&QUADRILATERAL, 4, false},
    [16] = {&QUADRILATERAL, 8, true},
    [10] = {&QUADRILATERAL, 9, true},
    [36] = {&QUADRILATERAL, 16, false},
    [37] = {&QUADRILATERAL, 25, false},
    [4] = {&TETRAHEDRON, 4, false},
    [11] = {&TETRAHEDRON, 10, true},
    [29] = {&TETRAHEDRON, 20, false},
    [30] = {&TETRAHEDRON, 35, false},
    [5] = {&HEXAHEDRON, 8, false},
    [17] = {&HEXAHEDRON, 20, true},
    [12] = {&HEXAHEDRON, 27, true},
    [92] = {&HEXAHEDRON, 64, false},
    [93] = {&HEXAHEDRON, 125, false},
};

enum { INT = 4, DOUBLE = 8 }; /* sizes in a binary file */

typedef struct {
    Scanner scanner;
    BodyFile *file;
    Arena *arena;
    int version; /* 2 or 4 */
    bool binary;
    size_t tag_size; /* of counts, and of the tags of nodes and elements */
    Catalog nodes, groups;
    Catalog entities;             /* where each one's groups start in `memberships` */
    LIST_OF(int16_t) memberships; /* each entity's groups, and then NO_GROUP */
} Msh;

static bool going(const Msh *msh) {
    return !msh->scanner.failed && !msh->arena->failed;
}

/* Takes the result of file_fault, and ends the reading. */
static void stop(Msh *msh, bool fault) {
    msh->scanner.failed = !fault;
}

static int64_t next_int(Msh *msh) {
    return scan_integer(&msh->scanner, INT);
}

static int64_t next_size(Msh *msh) {
    return scan_integer(&msh->scanner, msh->tag_size);
}

static void skip_ints(Msh *msh, int64_t count) {
    for (; count > 0 && going(msh); count--)
        next_int(msh);
}

static void skip_reals(Msh *msh, int64_t count) {
    for (; count > 0 && going(msh); count--)
        scan_real(&msh->scanner, DOUBLE);
}

/* Binary data begins on the next line. */
static void begin_data(Msh *msh) {
    if (msh->binary && going(msh))
        scan_line(&msh->scanner);
    msh->scanner.binary = msh->binary;
}

/* Each dimension has its own tags. */
static Key key_of_tag(int64_t dim, int64_t tag) {
    return key_add(key_of((uint64_t)tag), (uint64_t)dim, 3);
}

/* A negative tag only turns the group's elements round. */
static int16_t group_for(Msh *msh, int64_t dim, int64_t tag) {
    if (tag == 0 || tag < -INT32_MAX || tag > INT32_MAX || dim < 0 || dim > 3 || !going(msh))
        return NO_GROUP;
    int32_t *number = catalog_entry(&msh->groups, msh->arena, key_of_tag(dim, llabs(tag)));
    if (number && *number == NOT_LISTED) {
        if (msh->file->groups.count == MAX_GROUPS)
            stop(msh, file_fault(msh->file, "has over %d physical groups, the limit.", MAX_GROUPS));
        else if (LIST_ADD(msh->arena, &msh->file->groups, ((Group){(int)dim, abs((int)tag), NULL})))
            *number = (int32_t)msh->file->groups.count - 1;
    }
    return (int16_t)(number ? *number : NO_GROUP);
}

static void read_format(Msh *msh) {
    double version = scan_real(&msh->scanner, DOUBLE);
    msh->binary = next_int(msh) != 0;
    int64_t data_size = next_int(msh);
    msh->version = version == 4.1 ? 4 : 2;
    msh->tag_size = msh->version == 4 && data_size == 8 ? 8 : 4;
    if (going(msh) && version != 4.1 && !(version >= 2 && version < 3))
        stop(msh, file_fault(msh->file,
                             "is in version %g of Gmsh's format. Save it as 4.1 or 2.2: "
                             "gmsh FILE -save -format msh41 -o NEW.msh",
                             version));
    begin_data(msh);
    if (msh->binary)
        msh->scanner.swapped = next_int(msh) != 1;
}

static void read_names(Msh *msh) {
    for (int64_t count = next_int(msh); count > 0 && going(msh); count--) {
        int64_t dim = next_int(msh);
        int16_t group = group_for(msh, dim, next_int(msh));
        Bytes name = scan_line(&msh->scanner);
        name.start += strspn(name.start, " \t\"");
        while (name.end > name.start && strchr(" \t\"", name.end[-1]))
            name.end--;
        if (group != NO_GROUP && name.end > name.start)
            msh->file->groups.items[group].name = file_decode(msh->file, name).start;
    }
}

static void read_entity(Msh *msh, int dim, bool partitioned) {
    int32_t *first = catalog_entry(&msh->entities, msh->arena, key_of_tag(dim, next_int(msh)));
    if (first)
        *first = (int32_t)msh->memberships.count;
    bool is_seam = partitioned && next_int(msh) != dim; /* between partitions: not the user's */
    if (partitioned) {
        next_int(msh); /* its parent */
        skip_ints(msh, next_size(msh));
    }
    skip_reals(msh, dim == 0 ? 3 : 6);
    for (int64_t count = next_size(msh); count > 0 && going(msh); count--) {
        int64_t tag = next_int(msh);
        int16_t group = group_for(msh, dim, is_seam ? 0 : tag);
        if (group != NO_GROUP)
            (void)LIST_ADD(msh->arena, &msh->memberships, group);
    }
    (void)LIST_ADD(msh->arena, &msh->memberships, NO_GROUP);
    if (dim > 0)
        skip_ints(msh, next_size(msh));
}

static void read_entity_lists(Msh *msh, bool partitioned) {
    int64_t counts[4];
    for (int dim = 0; dim < 4; dim++)
        counts[dim] = next_size(msh);
    for (int dim = 0; dim < 4; dim++)
        for (int64_t i = 0; i < counts[dim] && going(msh); i++)
            read_entity(msh, dim, partitioned);
}

static void read_entities(Msh *msh) {
    begin_data(msh);
    read_entity_lists(msh, false);
}

static void read_partitioned_entities(Msh *msh) {
    begin_data(msh);
    next_size(msh);
    for (int64_t ghosts = next_size(msh); ghosts > 0 && going(msh); ghosts--)
        skip_ints(msh, 2);
    read_entity_lists(msh, true);
}

static void name_node(Msh *msh, int64_t tag, size_t node) {
    int32_t *number = catalog_entry(&msh->nodes, msh->arena, key_of((uint64_t)tag));
    if (number && *number != NOT_LISTED && going(msh))
        stop(msh, file_fault(msh->file, "has two nodes with the number %ld.", (long)tag));
    else if (number)
        *number = (int32_t)node;
}

static void read_node_place(Msh *msh) {
    (void)LIST_ADD(msh->arena, &msh->file->places, scan_place(&msh->scanner, DOUBLE));
}

static void read_nodes_2(Msh *msh) {
    int64_t count = next_int(msh);
    for (begin_data(msh); count > 0 && going(msh); count--) {
        name_node(msh, next_int(msh), msh->file->places.count);
        read_node_place(msh);
    }
}

/* The count of a section's blocks. The count and the range of tags that follow it are not needed.
 */
static int64_t begin_blocks(Msh *msh) {
    begin_data(msh);
    int64_t blocks = next_size(msh);
    for (int i = 0; i < 3; i++)
        next_size(msh);
    return blocks;
}

static void read_nodes_4(Msh *msh) {
    for (int64_t blocks = begin_blocks(msh); blocks > 0 && going(msh); blocks--) {
        int64_t dim = next_int(msh);
        next_int(msh); /* the entity */
        int64_t parameters = next_int(msh) ? dim : 0, count = next_size(msh);
        for (int64_t i = 0; i < count && going(msh); i++)
            name_node(msh, next_size(msh), msh->file->places.count + (size_t)i);
        for (int64_t i = 0; i < count && going(msh); i++) {
            read_node_place(msh);
            skip_reals(msh, parameters);
        }
    }
}

static const ElementType *next_type(Msh *msh) {
    int64_t number = next_int(msh);
    if (number >= 0 && number < (int64_t)COUNT_OF(ELEMENT_TYPES) && ELEMENT_TYPES[number].kind)
        return &ELEMENT_TYPES[number];
    bool wedge = number == 6 || number == 13 || number == 18;
    bool pyramid = number == 7 || number == 14 || number == 19;
    if (going(msh))
        stop(msh, file_fault(msh->file,
                             "has elements of Gmsh's type %ld%s. Mesh the body with triangles, "
                             "quadrilaterals, tetrahedra or hexahedra.",
                             (long)number,
                             wedge     ? ", prisms"
                             : pyramid ? ", pyramids"
                                       : ""));
    return &ELEMENT_TYPES[1];
}

/* Reads an element's nodes, and lists it in each of `groups`, which end with NO_GROUP. */
static void read_element(Msh *msh, const ElementType *type, const int16_t *groups) {
    BodyFile *file = msh->file;
    Element element = {type->kind, (uint32_t)file->element_nodes.count, .curved = type->curved};
    for (int i = 0; i < type->node_count && going(msh); i++) {
        int64_t tag = next_size(msh);
        int32_t node = catalog_find(&msh->nodes, key_of((uint64_t)tag));
        if (node == NOT_LISTED && msh->scanner.at == msh->scanner.bytes.end)
            scan_expect(&msh->scanner, "$EndElements");
        else if (node == NOT_LISTED && going(msh))
            stop(msh,
                 file_fault(file, "has an element with node %ld, which is not among its nodes.",
                            (long)tag));
        else if (i < element_node_count(&element))
            (void)LIST_ADD(msh->arena, &file->element_nodes, node);
    }
    for (size_t i = 0; (i == 0 || (groups[0] != NO_GROUP && groups[i] != NO_GROUP)) && going(msh);
         i++) {
        element.group = groups[i];
        if (file->elements.count == MAX_ELEMENTS)
            stop(msh, file_fault(file, "has over %d elements, the limit.", MAX_ELEMENTS));
        else
            (void)LIST_ADD(msh->arena, &file->elements, element);
    }
}

/* The first tag is the physical group. */
static void read_tagged_element(Msh *msh, const ElementType *type, int64_t tag_count) {
    int16_t groups[2] = {NO_GROUP, NO_GROUP};
    if (tag_count > 0) {
        groups[0] = group_for(msh, type->kind->dim, next_int(msh));
        skip_ints(msh, tag_count - 1);
    }
    read_element(msh, type, groups);
}

/* In binary, a run of like elements has one header. As text, each has its own after its number. */
static void read_elements_2(Msh *msh) {
    int64_t left = next_int(msh);
    for (begin_data(msh); left > 0 && going(msh);) {
        skip_ints(msh, !msh->binary);
        const ElementType *type = next_type(msh);
        int64_t run = msh->binary ? next_int(msh) : 1, tag_count = next_int(msh);
        for (; run > 0 && going(msh); run--, left--) {
            skip_ints(msh, msh->binary);
            read_tagged_element(msh, type, tag_count);
        }
    }
}

static void read_elements_4(Msh *msh) {
    static const int16_t NONE[] = {NO_GROUP};
    for (int64_t blocks = begin_blocks(msh); blocks > 0 && going(msh); blocks--) {
        int64_t dim = next_int(msh);
        int32_t first = catalog_find(&msh->entities, key_of_tag(dim, next_int(msh)));
        const ElementType *type = next_type(msh);
        for (int64_t count = next_size(msh); count > 0 && going(msh); count--) {
            next_size(msh); /* its number */
            read_element(msh, type, first == NOT_LISTED ? NONE : msh->memberships.items + first);
        }
    }
}

static const struct {
    const char *name;
    int version; /* 0 for both */
    void (*read)(Msh *msh);
} SECTIONS[] = {
    {"$MeshFormat", 0, read_format},   {"$PhysicalNames", 0, read_names},
    {"$Entities", 4, read_entities},   {"$PartitionedEntities", 4, read_partitioned_entities},
    {"$Nodes", 2, read_nodes_2},       {"$Nodes", 4, read_nodes_4},
    {"$Elements", 2, read_elements_2}, {"$Elements", 4, read_elements_4},
};

static void read_section(Msh *msh, Bytes name) {
    Scanner *scanner = &msh->scanner;
    Excerpt shown = excerpt_of(name.start + 1, name.end);
    char end[sizeof shown + sizeof "$End"], within[sizeof shown + sizeof "its $ section"];
    (void)snprintf(end, sizeof end, "$End%s", shown.text);
    (void)snprintf(within, sizeof within, "its $%s section", shown.text);
    scanner->within = within;
    size_t i = 0;
    while (i < COUNT_OF(SECTIONS) &&
           !(word_is(name, SECTIONS[i].name) &&
             (!SECTIONS[i].version || SECTIONS[i].version == msh->version)))
        i++;
    if (i < COUNT_OF(SECTIONS)) {
        SECTIONS[i].read(msh);
    } else {
        size_t rest = (size_t)(scanner->bytes.end - scanner->at);
        const char *found = memmem(scanner->at, rest, end, strlen(end));
        scanner->at = found ? found : scanner->bytes.end;
    }
    if (going(msh))
        scan_expect(scanner, end);
    scanner->binary = false;
    scanner->within = NULL;
}

bool msh_read(BodyFile *file, Bytes bytes) {
    Msh msh = {.scanner = {.file = file, .bytes = bytes, .at = bytes.start},
               .file = file,
               .arena = &file->builder->scratch};
    while (going(&msh) && msh.scanner.at < bytes.end) {
        Bytes word = scan_word(&msh.scanner);
        if (*word.start == '$')
            read_section(&msh, word);
    }
    return going(&msh) && mesh_find_cells(file);
}
