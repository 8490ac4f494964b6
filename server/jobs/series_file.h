/* Reads a series.csv that a worker may still be appending to. */
#ifndef IPD_JOBS_SERIES_FILE_H
#define IPD_JOBS_SERIES_FILE_H

#include "util/disk.h"

#include <stdio.h>

typedef struct {
    Path path;
    FILE *stream; /* NULL until the file exists */
    off_t offset; /* of the next line */
    char *line;
    size_t capacity;
    size_t column_count; /* 0 until the header is read */
    char **names;
    char **fields; /* of the latest row */
    bool misfit;   /* the header that came is not the one that was expected */
} SeriesFile;

/* Start from zero, with the path set. False while the header has yet to be written. */
bool series_file_read_header(SeriesFile *file);

/* Or else gives it the header that is to come, which reading rows then passes over. */
void series_file_expect_header(SeriesFile *file, const char *header);

/* Sets the fields to the next whole row. False if there is none for now. */
bool series_file_read_row(SeriesFile *file);

/* Goes back to an earlier `offset`. */
void series_file_seek(SeriesFile *file, off_t offset);

void series_file_close(SeriesFile *file);

#endif
