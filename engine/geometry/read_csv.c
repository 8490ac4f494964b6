/* Point clouds, as x,y[,z],volume in CSV as spreadsheets save it.
 *
 * The header row, or else the first row of numbers, tells the separator and the columns. Whatever
 * stands above it is a title. Below it only empty rows and comments are passed over, so that a row
 * with a slip in it is never dropped in silence. */
#include <ctype.h>
#include <stdlib.h>

#include "geometry/catalog.h"
#include "geometry/scanner.h"

enum { X, Y, Z, VOLUME, COLUMN_COUNT, NO_COLUMN = -1 };
enum { MAX_FIELDS = 64, MAX_TITLE_ROWS = 200, MAX_NUMBER = 64 };

static const char SEPARATORS[] = "\t;|, ";
static const char *const COLUMN_NAMES[COLUMN_COUNT][4] = {
    {"x", "points:0", "points_0"},
    {"y", "points:1", "points_1"},
    {"z", "points:2", "points_2"},
    {"volume", "volumes", "vol", "area"},
};

typedef struct {
    int count; /* up to the last that is not empty */
    Bytes fields[MAX_FIELDS];
} Row;

typedef struct {
    Scanner scanner;
    size_t line; /* the number of the last one read */
    char separator;
    int field_of[COLUMN_COUNT];
    int width;         /* the most fields that a row may have */
    char decimal_mark; /* the first one met, or 0 */
    Catalog seen;      /* the line of each place */
} Csv;

/* The length of a space or quote at `at`, including the no-break space of UTF-8. */
static int padding(const char *at) {
    if (at[0] == '\xC2' && at[1] == '\xA0')
        return 2;
    return *at == ' ' || *at == '\t' || *at == '"' || *at == '\'' || *at == '\x1A';
}

static Bytes trim(Bytes field) {
    while (field.start < field.end && padding(field.start))
        field.start += padding(field.start);
    const char *end = field.start;
    for (const char *at = field.start; at < field.end;)
        if (padding(at))
            at += padding(at);
        else
            end = ++at;
    return (Bytes){field.start, end};
}

static Row split(Bytes line, char separator) {
    Row row = {0};
    int count = 0;
    bool quoted = false;
    for (const char *at = line.start, *start = at; at <= line.end && count < MAX_FIELDS; at++) {
        quoted ^= *at == '"';
        if (at < line.end && (quoted || *at != separator))
            continue;
        Bytes field = trim((Bytes){start, at});
        start = at + 1;
        if (field.start < field.end || separator != ' ')
            row.fields[count++] = field;
        if (field.start < field.end)
            row.count = count;
    }
    return row;
}

/* Takes a decimal comma, and the minus sign of Unicode. */
static bool parse_number(Bytes field, double *value) {
    char text[MAX_NUMBER], *next = text, *end;
    if (field.end - field.start >= MAX_NUMBER)
        return false;
    for (const char *at = field.start; at < field.end; at++) {
        bool minus = strncmp(at, "\xE2\x88\x92", 3) == 0;
        *next++ = (char)(minus ? '-' : *at == ',' ? '.' : *at);
        at += minus ? 2 : 0;
    }
    *next = '\0';
    *value = strtod(text, &end);
    return end == next && end > text && fabs(*value) <= LARGEST_COORDINATE;
}

static int count_numbers(const Row *row) {
    int count = 0;
    double value;
    for (int i = 0; i < row->count; i++)
        count += parse_number(row->fields[i], &value);
    return count;
}

/* A name may follow a #, and have a unit after it: "# x [mm]". */
static bool names_column(Bytes field, int column) {
    if (!field.start)
        return false;
    field.start += strspn(field.start, "#% ");
    for (size_t i = 0; i < COUNT_OF(COLUMN_NAMES[0]) && COLUMN_NAMES[column][i]; i++) {
        ptrdiff_t length = (ptrdiff_t)strlen(COLUMN_NAMES[column][i]);
        if (field.end - field.start >= length &&
            strncasecmp(field.start, COLUMN_NAMES[column][i], (size_t)length) == 0 &&
            !isalnum((unsigned char)field.start[length]))
            return true;
    }
    return false;
}

/* Of two fields that suit a column the shorter wins, as "x" does over "x velocity". */
static int find_column(const Row *row, int column) {
    int best = NO_COLUMN;
    for (int i = 0; i < row->count; i++)
        if (names_column(row->fields[i], column) &&
            (best == NO_COLUMN || row->fields[i].end - row->fields[i].start <
                                      row->fields[best].end - row->fields[best].start))
            best = i;
    return best;
}

static bool take_header(Csv *csv, const Row *row) {
    for (int column = 0; column < COLUMN_COUNT; column++)
        csv->field_of[column] = find_column(row, column);
    int axes = csv->field_of[Z] == NO_COLUMN ? 2 : 3;
    bool has_axes = csv->field_of[X] != NO_COLUMN && csv->field_of[Y] != NO_COLUMN;
    if (has_axes && csv->field_of[VOLUME] == NO_COLUMN && row->count == axes + 1 &&
        csv->field_of[X] < axes && csv->field_of[Y] < axes && csv->field_of[Z] < axes)
        csv->field_of[VOLUME] = axes; /* by any name, it is all that the last column can be */
    /* Between spaces, a longer row is a title, or has names with spaces in them. */
    return has_axes && (csv->separator != ' ' || row->count <= axes + 1);
}

static bool take_numbers(Csv *csv, const Row *row) {
    int numbers = count_numbers(row), first = 0;
    while (first < row->count && row->fields[first].start == row->fields[first].end)
        first++;
    int used = row->count - first;
    if (numbers < 2 || numbers < (csv->separator == ' ' ? used : used - 1))
        return false;
    csv->field_of[X] = first;
    csv->field_of[Y] = first + 1;
    csv->field_of[Z] = used == 4 ? first + 2 : NO_COLUMN;
    csv->field_of[VOLUME] = used == 3 || used == 4 ? row->count - 1 : NO_COLUMN;
    return true;
}

/* Looks for a row that `take` accepts with some separator, and stops before it. */
static bool find_row(Csv *csv, bool (*take)(Csv *csv, const Row *row)) {
    Scanner *scanner = &csv->scanner;
    scanner->at = scanner->bytes.start;
    for (csv->line = 0; csv->line < MAX_TITLE_ROWS; csv->line++) {
        Bytes line = scan_line(scanner);
        for (const char *separator = SEPARATORS; *separator; separator++) {
            csv->separator = *separator;
            Row row = split(line, *separator);
            csv->width = row.count;
            if (take(csv, &row)) {
                scanner->at = line.start;
                return true;
            }
        }
    }
    return false;
}

/* NumPy writes a header as it is given, whatever separates the numbers. */
static bool find_columns(Csv *csv) {
    BodyFile *file = csv->scanner.file;
    const char *wanted = file->builder->dim == 2 ? "x,y,volume" : "x,y,z,volume";
    Csv by_name = *csv;
    bool has_numbers = find_row(csv, take_numbers), has_header = find_row(&by_name, take_header);
    if (has_header && !(has_numbers && csv->separator != by_name.separator))
        *csv = by_name;
    else if (!has_numbers)
        return file_fault(file,
                          "is not a Gmsh mesh, an STL surface or a CSV point cloud with rows of "
                          "%s. It begins \"%s\".",
                          wanted,
                          excerpt_of(csv->scanner.bytes.start, csv->scanner.bytes.end).text);
    if (csv->field_of[VOLUME] != NO_COLUMN &&
        (file->builder->dim == 2 || csv->field_of[Z] != NO_COLUMN))
        return true;
    return file_fault(
        file, "has \"%s\" on line %zu, and a point cloud in a %dD job needs the columns %s.",
        excerpt_of(csv->scanner.at, csv->scanner.bytes.end).text, csv->line + 1, file->builder->dim,
        wanted);
}

static bool read_value(Csv *csv, const Row *row, int column, double *value) {
    const BodyFile *file = csv->scanner.file;
    const char *name = COLUMN_NAMES[column][0];
    if (csv->field_of[column] >= row->count)
        return file_fault(file, "has no %s on line %zu%s.", name, csv->line,
                          csv->scanner.at == csv->scanner.bytes.end
                              ? ", its last. It may have been cut off"
                              : "");
    Bytes field = row->fields[csv->field_of[column]];
    Excerpt shown = excerpt_of(field.start, field.end);
    if (!parse_number(field, value))
        return file_fault(file, "has \"%s\" on line %zu, where a number for %s should be.",
                          shown.text, csv->line, name);
    const char *mark = strpbrk(shown.text, ".,");
    if (mark && csv->decimal_mark && *mark != csv->decimal_mark)
        return file_fault(file,
                          "has \"%s\" on line %zu, but \"%c\" as the decimal mark before it. Save "
                          "it with one decimal mark, and none between thousands.",
                          shown.text, csv->line, csv->decimal_mark);
    if (mark)
        csv->decimal_mark = *mark;
    return column != VOLUME || *value > 1 / LARGEST_COORDINATE ||
           file_fault(file, "has a volume of %s on line %zu. Each must be above 0.", shown.text,
                      csv->line);
}

static bool read_point(Csv *csv, const Row *row) {
    BodyFile *file = csv->scanner.file;
    Arena *arena = &file->builder->scratch;
    if (row->count > csv->width)
        return file_fault(file,
                          "has %d values on line %zu, and %d columns. If the commas are decimal "
                          "marks, save it with semicolons between the values.",
                          row->count, csv->line, csv->width);
    double values[COLUMN_COUNT] = {0};
    for (int column = 0; column < COLUMN_COUNT; column++)
        if (csv->field_of[column] != NO_COLUMN && !read_value(csv, row, column, &values[column]))
            return false;
    Vec x = vec(values);
    int32_t *line = catalog_entry(&csv->seen, arena, key_of_place(x));
    if (line && *line != NOT_LISTED)
        return file_fault(file, "has the point %s twice, on lines %d and %zu. Keep one of them.",
                          place_text(x, file->builder->dim).text, *line, csv->line);
    if (line)
        *line = (int32_t)csv->line;
    file->bounds = box_join(file->bounds, box_at(x));
    return line && LIST_ADD(arena, &file->places, x) &&
           LIST_ADD(arena, &file->volumes, values[VOLUME]);
}

/* What a spreadsheet saves for a failed formula, such as #REF! or #N/A, is no comment. */
static bool is_comment(const Row *row) {
    Bytes first = row->fields[0];
    if (*first.start != '#')
        return false;
    bool one_word = !memchr(first.start, ' ', (size_t)(first.end - first.start));
    return !(row->count > 1 && one_word &&
             (isupper((unsigned char)first.start[1]) || first.start[1] == '#'));
}

/* A row of units may follow the header, and the header may come again where files were joined. */
static bool holds_no_point(const Csv *csv, const Row *row) {
    if (row->count == 0 || is_comment(row))
        return true;
    if (csv->scanner.file->places.count == 0)
        return count_numbers(row) == 0;
    return csv->field_of[X] < row->count && names_column(row->fields[csv->field_of[X]], X);
}

bool csv_read(BodyFile *file, Bytes bytes) {
    Csv csv = {.scanner = {.file = file, .bytes = bytes, .at = bytes.start}};
    if (strlen(bytes.start) < (size_t)(bytes.end - bytes.start))
        return file_fault(file, "is damaged: it is text, with a zero at byte %zu.",
                          strlen(bytes.start));
    if (!find_columns(&csv))
        return false;
    while (csv.scanner.at < bytes.end) {
        Row row = split(scan_line(&csv.scanner), csv.separator);
        csv.line++;
        if (!holds_no_point(&csv, &row) && !read_point(&csv, &row))
            return false;
    }
    return file->places.count > 0 || file_fault(file, "has a header, and no points below it.");
}
