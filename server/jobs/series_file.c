#include "jobs/series_file.h"

#include <stdlib.h>
#include <string.h>

void series_file_seek(SeriesFile *file, off_t offset) {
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

static void split_line(SeriesFile *file) {
    char *rest = file->line;
    for (size_t i = 0; i < file->column_count; i++)
        file->fields[i] = strsep(&rest, ",") ?: "";
}

bool series_file_read_header(SeriesFile *file) {
    if (!read_line(file))
        return false;
    size_t count = file->column_count = count_fields(file->line);
    file->names = allocate(2 * count * sizeof(char *));
    file->fields = file->names + count;
    split_line(file);
    for (size_t i = 0; i < count; i++)
        file->names[i] = copy_text(file->fields[i]);
    return true;
}

bool series_file_read_row(SeriesFile *file) {
    if (!read_line(file))
        return false;
    split_line(file);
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
