#include "jobs/series_file.h"

#include <stdlib.h>
#include <string.h>

void series_file_seek(SeriesFile *file, off_t offset) {
    if (!file->stream)
        return;
    clearerr(file->stream);
    fseeko(file->stream, offset, SEEK_SET);
    file->offset = offset;
}

static bool read_line(SeriesFile *file) {
    if (!file->stream)
        file->stream = fopen(file->path.text, "re");
    if (!file->stream)
        return false;
    ssize_t length = getline(&file->line, &file->capacity, file->stream);
    if (length <= 0 || file->line[length - 1] != '\n') {
        series_file_seek(file, file->offset);
        return false;
    }
    file->line[length - 1] = '\0';
    file->offset += length;
    return true;
}

/* Nothing is quoted, since names hold neither commas nor quotes. */
static size_t count_fields(const char *line) {
    size_t count = 1;
    for (const char *comma = strchr(line, ','); comma; comma = strchr(comma + 1, ','))
        count++;
    return count;
}

static void split(SeriesFile *file, char *line) {
    for (size_t i = 0; i < file->column_count; i++)
        file->fields[i] = strsep(&line, ",") ?: "";
}

void series_file_expect_header(SeriesFile *file, const char *header) {
    size_t count = file->column_count = count_fields(header);
    file->names = allocate(2 * count * sizeof(char *));
    file->fields = file->names + count;
    char *line = copy_text(header);
    split(file, line);
    for (size_t i = 0; i < count; i++)
        file->names[i] = copy_text(file->fields[i]);
    free(line);
}

bool series_file_read_header(SeriesFile *file) {
    if (!read_line(file))
        return false;
    series_file_expect_header(file, file->line);
    return true;
}

bool series_file_read_row(SeriesFile *file) {
    /* A job may be run by a later release than queued it, which may have added columns. */
    if (file->offset == 0 && read_line(file))
        file->misfit = count_fields(file->line) != file->column_count;
    if (file->offset == 0 || file->misfit || !read_line(file))
        return false;
    split(file, file->line);
    return true;
}

void series_file_close(SeriesFile *file) {
    if (file->stream)
        fclose(file->stream);
    for (size_t i = 0; i < file->column_count; i++)
        free(file->names[i]);
    free(file->names);
    free(file->line);
}
