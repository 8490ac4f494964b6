/* STL, as text and in binary. Normals are ignored, since many tools write them wrong. */
#include "geometry/scanner.h"

/* In bytes: a title, a count, and for each facet a normal, three corners and two spare bytes. */
enum { TITLE = 80, HEADER = TITLE + 4, FACET = 50, NORMAL = 12 };

static bool add_corner(Scanner *scanner) {
    BodyFile *file = scanner->file;
    Vec x = scan_place(scanner, sizeof(float));
    file->bounds = box_join(file->bounds, box_at(x));
    return !scanner->failed && LIST_ADD(&file->builder->scratch, &file->places, x);
}

static bool check_usable(const BodyFile *file) {
    if (file->builder->dim == 2)
        return file_fault(file, "is an STL surface, which is 3D, and domain.size makes this job "
                                "2D. Use a Gmsh mesh, a CSV point cloud or a polygon.");
    return file->places.count > 0 || file_fault(file, "is an STL file with no facets.");
}

static int64_t promised_facets(Bytes bytes) {
    Scanner scanner = {.bytes = bytes, .at = bytes.start + TITLE, .binary = true};
    return (uint32_t)scan_integer(&scanner, 4);
}

bool stl_size_matches(Bytes bytes) {
    ptrdiff_t size = bytes.end - bytes.start;
    return size >= HEADER && size == HEADER + FACET * promised_facets(bytes);
}

bool stl_read_binary(BodyFile *file, Bytes bytes) {
    ptrdiff_t size = bytes.end - bytes.start;
    if (size < HEADER || promised_facets(bytes) > MAX_ELEMENTS)
        return file_fault(file, "is not a Gmsh mesh, an STL surface or a CSV point cloud, or else "
                                "it is damaged or cut off.");
    int64_t count = promised_facets(bytes), present = (size - HEADER) / FACET;
    if (present < count)
        return file_fault(file,
                          "is cut off: as a binary STL file it promises %ld facets, and it holds "
                          "%ld. Save or copy it again; with curl, send it with --data-binary.",
                          (long)count, (long)present);
    Scanner scanner = {file, bytes, .within = "its list of facets", .binary = true};
    for (int64_t facet = 0; facet < count; facet++) {
        scanner.at = bytes.start + HEADER + FACET * facet + NORMAL;
        for (int corner = 0; corner < 3; corner++)
            if (!add_corner(&scanner))
                return false;
    }
    return check_usable(file);
}

static bool read_facet(Scanner *scanner) {
    for (Bytes word = scan_word(scanner); !word_is(word, "loop"); word = scan_word(scanner))
        if (word.start == word.end || word_is(word, "vertex"))
            return scan_fail(scanner, word, "outer loop");
    for (int corner = 0; corner < 3; corner++)
        if (!scan_expect(scanner, "vertex") || !add_corner(scanner))
            return false;
    return scan_expect(scanner, "endloop") && scan_expect(scanner, "endfacet");
}

/* A file may hold several solids. Their names may be any text, so facets are looked for by line. */
bool stl_read_text(BodyFile *file, Bytes bytes) {
    Scanner scanner = {file, bytes, bytes.start, .within = "its list of facets"};
    for (bool ended = false;;) {
        Bytes word = scan_word(&scanner);
        if (word_is(word, "facet")) {
            if (!read_facet(&scanner))
                return false;
            ended = false;
        } else if (word.start == bytes.end && ended) {
            return check_usable(file);
        } else if (word_is(word, "solid") || strncasecmp(word.start, "end", 3) == 0) {
            ended = !word_is(word, "solid");
            scan_line(&scanner);
        } else if (!ended) {
            return scan_fail(&scanner, word, "facet or endsolid");
        }
    }
}
