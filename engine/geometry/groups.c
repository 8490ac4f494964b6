/* The physical groups of a mesh, as regions. */
#include "geometry/builder.h"

static bool report_no_groups(const Builder *builder, const char *name, Pointer pointer) {
    return report_fault(builder->report, pointer_format("%s/group", pointer.text),
                        "there is no group \"%s\": only a body read from a Gmsh mesh has groups. "
                        "Give the region as a box, with min and max.",
                        name);
}

bool group_select(Builder *builder, const char *name, Pointer pointer, PointSet *found) {
    (void)found;
    return report_no_groups(builder, name, pointer);
}

bool group_share(Builder *builder, const char *name, Pointer pointer, double *areas) {
    (void)areas;
    return report_no_groups(builder, name, pointer);
}
