/* Opens a body's file and tells its format from its content, since an upload has no name. */
#include "geometry/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "spec/encoding.h"

/* In spacings. Files often hold only six or seven digits. */
static const double FILE_TOLERANCE = 1e-3;

enum { OPENING = 1024 }; /* the bytes that tell the format */

static const struct {
    const char *mark, *what;
} OTHER_FORMATS[] = {
    {"\x1F\x8B", "compressed with gzip"},
    {"PK\x03\x04", "a zip archive or a workbook"},
    {"\xD0\xCF\x11\xE0", "a workbook"},
    {"\x89HDF", "an HDF5 file"},
    {"# vtk", "a VTK file"},
    {"<", "an XML file"},
    {"ply\n", "a PLY file"},
    {"ply\r", "a PLY file"},
    {"ISO-10303", "a STEP file"},
    {"$NOD", "in version 1 of Gmsh's format"},
    {"version https://git-lfs", "a Git LFS pointer, not the file itself"},
};

bool file_fault(const BodyFile *file, const char *format, ...) {
    const Builder *builder = file->builder;
    const Shape *shape = &builder->body->shape;
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return report_fault(builder->report,
                        BODY_POINTER(builder, "/shape/%s", shape->uploaded ? "file" : "path"),
                        "%s\"%s\" %s", shape->uploaded ? "the upload " : "", shape->label, text);
}

Excerpt excerpt_of(const char *start, const char *end) {
    Excerpt excerpt = {0};
    for (size_t i = 0; start + i < end && i + 1 < sizeof excerpt.text; i++) {
        if (start[i] == '\n' || start[i] == '\r')
            break;
        excerpt.text[i] = (char)(start[i] >= ' ' && start[i] <= '~' ? start[i] : '?');
    }
    return excerpt;
}

Bytes file_decode(const BodyFile *file, Bytes bytes) {
    Arena *scratch = &file->builder->scratch;
    IpdReport *unheard = ipd_report_create();
    Text text;
    IpdStatus status =
        unheard ? text_decode(bytes.start, (size_t)(bytes.end - bytes.start), unheard, &text)
                : IPD_NO_MEMORY;
    ipd_report_destroy(unheard);
    scratch->failed |= status == IPD_NO_MEMORY;
    if (status != IPD_OK)
        return (Bytes){0};
    char *copy = arena_take(scratch, text.size + 1, 1);
    if (copy)
        memcpy(copy, text.bytes, text.size);
    free(text.bytes);
    return copy ? (Bytes){copy, copy + text.size} : (Bytes){0};
}

static bool read_whole(const BodyFile *file, int descriptor, Bytes *bytes) {
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return file_fault(file, "cannot be read: %m.");
    if (!S_ISREG(status.st_mode))
        return file_fault(file, "is %s, not a regular file. Name a .msh, .stl or .csv file.",
                          S_ISDIR(status.st_mode) ? "a folder" : "a pipe or a device");
    if (status.st_size > (off_t)MAX_FILE_MIB << 20)
        return file_fault(file,
                          "is %.0f MiB, and the limit is %d MiB. Save it as binary, or coarsen it: "
                          "a mesh is refined to suit the grid.",
                          ceil(ldexp((double)status.st_size, -20)), MAX_FILE_MIB);
    size_t size = 0, expected = (size_t)status.st_size;
    char *content = arena_take(&file->builder->scratch, expected + 1, 1);
    if (!content)
        return false;
    for (ssize_t got = 1; size < expected && got != 0;) {
        got = read(descriptor, content + size, expected - size);
        if (got < 0 && errno != EINTR)
            return file_fault(file, "cannot be read: %m.");
        size += got > 0 ? (size_t)got : 0;
    }
    *bytes = (Bytes){content, content + size};
    return size > 0 || file_fault(file, "is empty.");
}

static bool read_file(const BodyFile *file, Bytes *bytes) {
    const Shape *shape = &file->builder->body->shape;
    /* Without O_NONBLOCK, opening a pipe would wait for a writer. */
    int descriptor = open(shape->location, O_RDONLY | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
    if (descriptor < 0 && errno == ENOENT && shape->uploaded)
        return file_fault(file, "does not exist. Send the file to POST /api/v1/files, and give the "
                                "id that it returns.");
    if (descriptor < 0)
        return file_fault(file, "cannot be opened: %m.%s",
                          shape->uploaded ? "" : " A path is relative to the spec's folder.");
    bool whole = read_whole(file, descriptor, bytes);
    close(descriptor);
    return whole;
}

static size_t opening_size(Bytes bytes) {
    return bytes.end - bytes.start < OPENING ? (size_t)(bytes.end - bytes.start) : OPENING;
}

static bool opening_has(Bytes bytes, const char *word) {
    return memmem(bytes.start, opening_size(bytes), word, strlen(word));
}

static bool begins_with(Bytes bytes, const char *word) {
    return strncasecmp(bytes.start + strspn(bytes.start, " \t\r\n"), word, strlen(word)) == 0;
}

static bool is_msh(Bytes bytes) {
    return begins_with(bytes, "$Mesh") || begins_with(bytes, "$Comments") ||
           opening_has(bytes, "\n$MeshFormat");
}

/* UTF-16 and UTF-32 have zero bytes too, but no control characters once they are decoded. */
static bool is_text(Bytes decoded) {
    for (size_t i = 0; decoded.start && i < opening_size(decoded); i++)
        if ((unsigned char)decoded.start[i] < '\t')
            return false;
    return decoded.start;
}

static bool is_text_stl(Bytes text) {
    return (begins_with(text, "solid") || begins_with(text, "facet")) &&
           (opening_has(text, "facet") || opening_has(text, "FACET") ||
            opening_has(text, "endsolid"));
}

static const PointSource *parse(BodyFile *file, Bytes bytes) {
    if (is_msh(bytes))
        return msh_read(file, bytes) ? &MESH_SOURCE : NULL;
    if (stl_size_matches(bytes))
        return stl_read_binary(file, bytes) ? &LATTICE_SOURCE : NULL;
    for (size_t i = 0; i < COUNT_OF(OTHER_FORMATS); i++)
        if (begins_with(bytes, OTHER_FORMATS[i].mark)) {
            file_fault(file, "is %s. Save it as Gmsh .msh (2.2 or 4.1), STL or CSV.",
                       OTHER_FORMATS[i].what);
            return NULL;
        }
    Bytes text = file_decode(file, bytes);
    if (!is_text(text))
        return stl_read_binary(file, bytes) ? &LATTICE_SOURCE : NULL;
    if (is_msh(text))
        return msh_read(file, text) ? &MESH_SOURCE : NULL;
    if (is_text_stl(text))
        return stl_read_text(file, text) ? &LATTICE_SOURCE : NULL;
    return csv_read(file, text) ? &POINT_CLOUD_SOURCE : NULL;
}

const PointSource *file_load(Builder *builder) {
    BodyFile *file = builder->file = ARENA_ARRAY(&builder->scratch, BodyFile, 1);
    if (!file)
        return NULL;
    *file = (BodyFile){.builder = builder, .bounds = box_empty()};
    builder->tolerance = FILE_TOLERANCE * builder->spacing;
    Bytes bytes = {"", ""};
    const PointSource *source = read_file(file, &bytes) ? parse(file, bytes) : NULL;
    bool ready =
        source && placement_apply(file) && (source != &LATTICE_SOURCE || closure_build(file));
    return ready ? source : NULL;
}
