/* Shapes, regions and cracks. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "spec/forms.h"
#include "spec/outline_check.h"

static const Field VERTEX = {.read = read_vector, .range = ANY_NUMBER};
static const Field HOLE = {LIST(NULL, Outline, vertices, count, &VERTEX, 3, MAX_VERTICES)};
static const Field PART = {.read = read_object, .form = &SHAPE_FORM};

/* `may_be_flat` lets the corners meet on an axis, as those of a region may. */
static void check_corners(const Node *node, const double min[3], const double max[3],
                          bool may_be_flat) {
    Node upper = node_member(node, "max");
    for (int a = 0; a < node_dim(node); a++) {
        double tolerance = CELL_TOLERANCE * node->reader->spec->domain.spacing;
        if (may_be_flat ? max[a] >= min[a] - tolerance : max[a] > min[a] + tolerance)
            continue;
        fault(&upper,
              "%s is %s min along %s, which is %.9g. Give the lower corner as min and the "
              "upper one as max.",
              shown(upper.value).text, max[a] < min[a] ? "below" : "not above", AXIS_NAMES[a],
              min[a]);
        return;
    }
}

/* ---- Files -------------------------------------------------------------------------------- */

static json_t *locate_file(const Node *node, json_t *clean, Shape *shape, const char *folder) {
    Reader *reader = node->reader;
    if (reader->file_count == MAX_FILES) {
        json_decref(clean);
        return fault(node, "this is one file too many. The limit is %d in a spec.", MAX_FILES);
    }
    reader->files[reader->file_count++] = shape;
    bool absolute = shape->label[0] == '/' || !folder[0];
    size_t size = strlen(folder) + strlen(shape->label) + sizeof "/";
    char *location = arena_take(reader->arena, size, 1);
    if (!location) {
        json_decref(clean);
        return NULL;
    }
    snprintf(location, size, "%s%s%s", absolute ? "" : folder, absolute ? "" : "/", shape->label);
    shape->location = location;
    return clean;
}

static json_t *read_path(const Node *node, const Field *field, void *target) {
    Shape *shape = target;
    const char *folder = node->reader->options->path_folder;
    if (!folder)
        return fault(node,
                     "%s is a path, and the server opens none. Upload the file with POST "
                     "/api/v1/files, and give the id that it returns as \"file\".",
                     shown(node->value).text);
    json_t *clean = read_line(node, field, &shape->label);
    return clean ? locate_file(node, clean, shape, folder) : NULL;
}

static json_t *read_upload(const Node *node, const Field *field, void *target) {
    Shape *shape = target;
    const char *folder = node->reader->options->file_folder;
    if (!folder)
        return fault(node,
                     "%s would be the id of an upload, and there are no uploads here. Give "
                     "the file as \"path\".",
                     shown(node->value).text);
    const char *id = json_string_value(node->value);
    if (!id || id[strspn(id, "0123456789abcdef")])
        return fault(node,
                     "%s is not the id of an upload, which is lower-case hexadecimal. Give "
                     "the id that POST /api/v1/files returned.",
                     shown(node->value).text);
    shape->uploaded = true;
    json_t *clean = read_line(node, field, &shape->label);
    return clean ? locate_file(node, clean, shape, folder) : NULL;
}

/* ---- Shapes ------------------------------------------------------------------------------- */

static void finish_box(const Node *node, json_t *clean, const Shape *shape) {
    if (has(clean, "min") && has(clean, "max"))
        check_corners(node, shape->min, shape->max, false);
}

static void finish_polygon(const Node *node, json_t *clean, const Shape *shape) {
    if (has(clean, "vertices") && has(clean, "holes") && node_dim(node))
        polygon_check(node, shape);
}

static void finish_cylinder(const Node *node, json_t *clean, const Shape *shape) {
    Node to = node_member(node, "to");
    double length = 0;
    for (int a = 0; a < 3; a++)
        length = hypot(length, shape->to[a] - shape->from[a]);
    if (has(clean, "from") && has(clean, "to") && length < SMALLEST_NUMBER)
        fault(&to, "%s is the same as \"from\". Give the centres of the cylinder's two ends.",
              shown(to.value).text);
}

static void finish_file(const Node *node, json_t *clean, const Shape *shape) {
    (void)clean;
    (void)shape;
    Node path = node_member(node, "path"), upload = node_member(node, "file");
    if (path.value && upload.value)
        fault(&upload, "both \"path\" and \"file\" are given. Keep one of them.");
    else if (!path.value && !upload.value)
        fault(node->reader->options->path_folder ? &path : &upload,
              "the file is missing. Give its \"path\", or an upload's id as \"file\".");
}

static const struct {
    int only_dim;
    const char *instead; /* in the other dimension */
    void (*finish)(const Node *node, json_t *clean, const Shape *shape);
} SHAPES[] = {
    [SHAPE_BOX] = {.finish = finish_box},
    [SHAPE_POLYGON] = {2, "a box, a cylinder or a file", finish_polygon},
    [SHAPE_BALL] = {0},
    [SHAPE_CYLINDER] = {3, "a ball for a disc, or a polygon", finish_cylinder},
    [SHAPE_UNION] = {0},
    [SHAPE_DIFFERENCE] = {0},
    [SHAPE_FILE] = {.finish = finish_file},
};

static json_t *read_shape_type(const Node *node, const Field *field, void *target) {
    json_t *clean = read_word(node, field, target);
    ShapeType type = *(ShapeType *)target;
    if (!SHAPES[type].only_dim || !node_dim(node) || SHAPES[type].only_dim == node_dim(node))
        return clean;
    json_decref(clean);
    return fault(node, "%s is a %dD shape, and domain.size makes this job %dD. Use %s.",
                 shown(node->value).text, SHAPES[type].only_dim, node_dim(node),
                 SHAPES[type].instead);
}

static void finish_shape(const Node *node, json_t *clean, void *target) {
    const Shape *shape = target;
    if (has(clean, "type") && SHAPES[shape->type].finish)
        SHAPES[shape->type].finish(node, clean, shape);
}

static const char *const SHAPE_TYPES[] = {"box",   "polygon",    "ball", "cylinder",
                                          "union", "difference", "file", NULL};

static const Field SHAPE_FIELDS[] = {
    {FIELD("type", read_shape_type, Shape, type), .words = SHAPE_TYPES,
     .needed = "box, polygon, ball, cylinder, union, difference or file"},
    {VECTOR("min", Shape, min), .only = TAG(SHAPE_BOX), .needed = "the lower corner"},
    {VECTOR("max", Shape, max), .only = TAG(SHAPE_BOX), .needed = "the upper corner"},
    {LIST("vertices", Shape, outline.vertices, outline.count, &VERTEX, 3, MAX_VERTICES),
     .only = TAG(SHAPE_POLYGON), .needed = "the corners, in order"},
    {LIST("holes", Shape, holes, hole_count, &HOLE, 0, MAX_ENTRIES), .only = TAG(SHAPE_POLYGON),
     .fallback = "[]"},
    {VECTOR("center", Shape, center), .only = TAG(SHAPE_BALL), .needed = "the centre"},
    {VECTOR("from", Shape, from), .only = TAG(SHAPE_CYLINDER), .needed = "the centre of one end"},
    {VECTOR("to", Shape, to), .only = TAG(SHAPE_CYLINDER), .needed = "the centre of the other end"},
    {NUMBER("radius", Shape, radius), .range = POSITIVE,
     .only = TAG(SHAPE_BALL) | TAG(SHAPE_CYLINDER), .needed = "the radius, above 0"},
    {LIST("shapes", Shape, parts, part_count, &PART, 1, MAX_ENTRIES),
     .only = TAG(SHAPE_UNION) | TAG(SHAPE_DIFFERENCE), .needed = "a list of shapes"},
    {"path", read_path, .range = FROM_TO(1, MAX_PATH), .only = TAG(SHAPE_FILE)},
    {"file", read_upload, .range = FROM_TO(1, MAX_UPLOAD_ID), .only = TAG(SHAPE_FILE)},
    {NUMBER("scale", Shape, scale), .range = POSITIVE, .only = TAG(SHAPE_FILE), .fallback = "1"},
    {VECTOR("translate", Shape, translate), .only = TAG(SHAPE_FILE), .fallback = ZERO_VECTOR},
    {0},
};

const Form SHAPE_FORM = {SHAPE_FIELDS, .tagged = true, .finish = finish_shape};

/* ---- Regions ------------------------------------------------------------------------------ */

static void finish_box_region(const Node *node, json_t *clean, void *target) {
    const Region *region = target;
    if (has(clean, "min") && has(clean, "max"))
        check_corners(node, region->min, region->max, true);
}

static const Field BOX_REGION_FIELDS[] = {
    {VECTOR("min", Region, min), .needed = "the lower corner, or else a \"group\" or a \"shape\""},
    {VECTOR("max", Region, max), .needed = "the upper corner"},
    {0},
};
static const Field GROUP_REGION_FIELDS[] = {
    {FIELD("group", read_line, Region, group), .range = FROM_TO(1, MAX_TITLE)},
    {0},
};
static const Field SHAPE_REGION_FIELDS[] = {
    {OBJECT("shape", Region, shape, &SHAPE_FORM)},
    {0},
};

static const Form REGION_FORMS[] = {
    [REGION_BOX] = {BOX_REGION_FIELDS, .finish = finish_box_region},
    [REGION_GROUP] = {.fields = GROUP_REGION_FIELDS},
    [REGION_SHAPE] = {.fields = SHAPE_REGION_FIELDS},
};

/* A region with a fault is left as an empty box, so that the rest of its body can be checked. */
json_t *read_region(const Node *node, const Field *field, void *target) {
    (void)field;
    Region *region = target;
    region->type = node_member(node, "group").value   ? REGION_GROUP
                   : node_member(node, "shape").value ? REGION_SHAPE
                                                      : REGION_BOX;
    json_t *clean = read_form(node, &REGION_FORMS[region->type], region);
    if (!clean)
        *region = (Region){0};
    return clean;
}

/* ---- Cracks ------------------------------------------------------------------------------- */

static void finish_crack(const Node *node, json_t *clean, void *target) {
    Node vertices = node_member(node, "vertices");
    if (has(clean, "vertices") && node_dim(node))
        crack_check(&vertices, target);
}

static const Field CRACK_FIELDS[] = {
    {LIST("vertices", Outline, vertices, count, &VERTEX, 2, MAX_VERTICES),
     .needed = "a polyline in 2D, or a flat polygon in 3D"},
    {0},
};

const Form CRACK_FORM = {CRACK_FIELDS, .finish = finish_crack};
