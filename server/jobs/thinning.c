/* Rows are kept in order of importance, until the limit is reached:
 *   1. the first and the last;
 *   2. each column's least and greatest value;
 *   3. in each of some equal spans, the least and greatest of the column that moves most there,
 *      which preserves spikes and the envelope of an oscillation;
 *   4. evenly spaced ones. */
#include "jobs/thinning.h"

#include <stdlib.h>

typedef struct {
    double least, greatest;
    size_t least_row, greatest_row;
} Range;

typedef struct {
    Thinning thinning;
    size_t room;
    size_t column_count;
    Range *whole, *span; /* for each column */
} Choice;

static void keep(Choice *choice, size_t row) {
    if (choice->room > 0 && !choice->thinning.kept[row]) {
        choice->thinning.kept[row] = true;
        choice->room--;
    }
}

static void keep_extremes(Choice *choice, const Range *range) {
    keep(choice, range->greatest_row);
    keep(choice, range->least_row);
}

static void widen(Range *range, bool first, double value, size_t row) {
    if (first || value < range->least)
        range->least = value, range->least_row = row;
    if (first || value > range->greatest)
        range->greatest = value, range->greatest_row = row;
}

/* Movement is measured against the column's range so far, since columns have different units. */
static const Range *liveliest_in_span(const Choice *choice) {
    const Range *liveliest = choice->span;
    double most = 0;
    for (size_t c = 0; c < choice->column_count; c++) {
        const Range *span = &choice->span[c], *whole = &choice->whole[c];
        double moved = span->greatest - span->least, range = whole->greatest - whole->least;
        if (range > 0 && moved / range >= most) {
            most = moved / range;
            liveliest = span;
        }
    }
    return liveliest;
}

/* Spans get the room that the columns' extremes cannot need. */
static void scan(Choice *choice, SeriesFile *file, const size_t *columns) {
    size_t rows = choice->thinning.row_count, reserved = 2 * choice->column_count;
    size_t spans = choice->room > reserved ? (choice->room - reserved) / 2 : 0;
    bool starts_span = true;
    for (size_t row = 0; row < rows && series_file_read_row(file); row++) {
        for (size_t c = 0; c < choice->column_count; c++) {
            double value = strtod(file->fields[columns[c]], NULL);
            widen(&choice->whole[c], row == 0, value, row);
            widen(&choice->span[c], starts_span, value, row);
        }
        starts_span = (row + 1) * spans / rows != row * spans / rows;
        if (starts_span)
            keep_extremes(choice, liveliest_in_span(choice));
    }
}

Thinning thin_rows(SeriesFile *file, const size_t *columns, size_t column_count, size_t limit) {
    off_t start = file->offset;
    size_t rows = 0;
    while (series_file_read_row(file))
        rows++;
    series_file_seek(file, start);
    if (rows <= limit)
        return (Thinning){rows, NULL};

    Range *ranges = allocate(2 * column_count * sizeof *ranges);
    Choice choice = {{rows, allocate(rows)}, limit, column_count, ranges, ranges + column_count};
    keep(&choice, 0);
    keep(&choice, rows - 1);
    scan(&choice, file, columns);
    for (size_t c = 0; c < column_count; c++)
        keep_extremes(&choice, &choice.whole[c]);
    for (size_t i = 1, left = choice.room; i <= left; i++)
        keep(&choice, i * rows / (left + 1));
    free(ranges);
    series_file_seek(file, start);
    return choice.thinning;
}
