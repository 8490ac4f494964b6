#include "output/series.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "base/number.h"
#include "output/checkpoint.h"
#include "output/layout.h"
#include "output/list.h"

enum { BATCH_BYTES = 1 << 16 };

typedef struct {
    int64_t step;
    double values[];
} Row;

struct Series {
    const Directory *folder;
    size_t columns;
    List waiting; /* of Row */
    struct {
        int64_t rows, bytes, checksum;
    } published;

    int fd;
    int64_t file_bytes; /* more than those published while a resumed run catches up */
    bool rewritten;

    char *header;
    char *text, *found; /* a batch of rows, and what the file has in its place */
};

static char *format_header(const char *const *names, size_t columns) {
    size_t room = 1;
    for (size_t c = 0; c < columns; c++)
        room += 2 * strlen(names[c]) + 3;
    char *header = calloc(room, 1), *end = header;
    for (size_t c = 0; header && c < columns; c++) {
        bool quoted = strpbrk(names[c], "\",\r\n") != NULL;
        end = stpcpy(end, quoted ? "\"" : "");
        for (const char *letter = names[c]; *letter; letter++) {
            if (*letter == '"')
                *end++ = '"';
            *end++ = *letter;
        }
        end = stpcpy(end, quoted ? "\"" : "");
        *end++ = c + 1 < columns ? ',' : '\n';
    }
    return header;
}

Series *series_create(const Directory *folder, const char *const *names, size_t columns,
                      size_t max_rows) {
    Series *series = malloc(sizeof *series);
    if (!series)
        return NULL;
    *series = (Series){.folder = folder,
                       .columns = columns,
                       .waiting = {sizeof(Row) + columns * sizeof(double), .limit = max_rows},
                       .fd = -1,
                       .header = format_header(names, columns)};
    if (series->header) {
        size_t room = BATCH_BYTES + strlen(series->header) + columns * NUMBER_TEXT;
        series->text = malloc(room);
        series->found = malloc(room);
    }
    if (series->text && series->found)
        return series;
    series_destroy(series);
    return NULL;
}

void series_destroy(Series *series) {
    if (!series)
        return;
    if (series->fd >= 0)
        close(series->fd);
    list_free(&series->waiting);
    free(series->header);
    free(series->text);
    free(series->found);
    free(series);
}

static Row *waiting_row(const Series *series, size_t index) {
    return list_item(&series->waiting, index);
}

static size_t count_waiting_up_to(const Series *series, int64_t step) {
    size_t count = 0;
    while (count < series->waiting.count && waiting_row(series, count)->step <= step)
        count++;
    return count;
}

double *series_add_row(Series *series, int64_t step) {
    Row *row = list_add(&series->waiting);
    if (!row)
        return NULL;
    row->step = step;
    return row->values;
}

void series_drop_after(Series *series, int64_t step) {
    series->waiting.count = count_waiting_up_to(series, step);
}

/* ---- The file ------------------------------------------------------------------------------ */

static bool open_file(Series *series, IpdError *error) {
    if (series->fd >= 0)
        return true;
    struct stat status;
    series->fd = openat(series->folder->fd, SERIES_FILE, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (series->fd < 0 || fstat(series->fd, &status) != 0)
        return directory_fail(series->folder, "create", SERIES_FILE, error);
    series->file_bytes = status.st_size;
    return true;
}

/* Cuts the file back to the last whole row within the first `size` bytes of the batch. */
static bool cut_to_whole_rows(Series *series, size_t size) {
    const char *end = memrchr(series->text, '\n', size);
    series->file_bytes = series->published.bytes + (end ? end + 1 - series->text : 0);
    return ftruncate(series->fd, series->file_bytes) == 0;
}

/* Compares the batch with what the file has in its place, and cuts the file where they part. */
static bool reconcile(Series *series, size_t size) {
    if (series->file_bytes <= series->published.bytes)
        return true;
    ssize_t found = pread(series->fd, series->found, size, series->published.bytes);
    for (ssize_t i = 0; i < found; i++) {
        if (series->found[i] != series->text[i]) {
            series->rewritten = true;
            return cut_to_whole_rows(series, (size_t)i);
        }
    }
    return found >= 0;
}

static bool write_batch(Series *series, size_t size, IpdError *error) {
    if (!open_file(series, error))
        return false;
    if (!reconcile(series, size))
        return directory_fail(series->folder, "update", SERIES_FILE, error);
    for (size_t done; (done = (size_t)(series->file_bytes - series->published.bytes)) < size;) {
        ssize_t written = pwrite(series->fd, series->text + done, size - done, series->file_bytes);
        if (written < 0) {
            directory_fail(series->folder, "write", SERIES_FILE, error);
            cut_to_whole_rows(series, done);
            return false;
        }
        series->file_bytes += written;
    }
    series->published.bytes += (int64_t)size;
    series->published.checksum =
        (int64_t)crc32_z((uLong)series->published.checksum, (const Bytef *)series->text, size);
    return true;
}

static char *format_row(const Series *series, const Row *row, char *end) {
    for (size_t c = 0; c < series->columns; c++) {
        end += number_format(end, row->values[c]);
        *end++ = c + 1 < series->columns ? ',' : '\n';
    }
    return end;
}

bool series_publish(Series *series, int64_t step, IpdError *error) {
    for (size_t due = count_waiting_up_to(series, step); due > 0;) {
        char *end = stpcpy(series->text, series->published.bytes ? "" : series->header);
        size_t rows = 0;
        do
            end = format_row(series, waiting_row(series, rows++), end);
        while (rows < due && end - series->text < BATCH_BYTES);
        if (!write_batch(series, (size_t)(end - series->text), error))
            return false;
        list_remove_first(&series->waiting, rows);
        series->published.rows += (int64_t)rows;
        due -= rows;
    }
    return true;
}

bool series_sync(Series *series, IpdError *error) {
    return open_file(series, error) &&
           (fsync(series->fd) == 0 || directory_fail(series->folder, "save", SERIES_FILE, error));
}

bool series_end(Series *series, IpdError *error) {
    if (!open_file(series, error))
        return false;
    if (series->file_bytes == series->published.bytes)
        return true;
    series->rewritten = true;
    return cut_to_whole_rows(series, 0) ||
           directory_fail(series->folder, "update", SERIES_FILE, error);
}

int64_t series_rows(const Series *series) {
    return series->published.rows;
}

bool series_was_rewritten(Series *series) {
    bool rewritten = series->rewritten;
    series->rewritten = false;
    return rewritten;
}

/* ---- Checkpoints --------------------------------------------------------------------------- */

void series_visit_state(Series *series, const StateVisitor *visitor) {
    state_visit(visitor, "series.published", &series->published, sizeof series->published);
    list_visit_state(&series->waiting, "series.waiting", visitor);
}

bool series_is_intact(const Series *series) {
    FILE *file = directory_read(series->folder, SERIES_FILE);
    if (!file)
        return false;
    uint32_t checksum;
    bool intact = checksum_stream(file, series->published.bytes, &checksum) &&
                  checksum == series->published.checksum;
    fclose(file);
    return intact && !series->waiting.failed;
}
