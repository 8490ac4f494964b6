/* The format is POSIX ustar: for each file a header block and its content, padded to whole blocks,
 * and then two empty blocks. */
#include "jobs/archive.h"

#include "jobs/folder.h"
#include "util/exact_json.h"
#include "util/spec_json.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

enum { BLOCK = 512 };

typedef struct {
    char name[100], mode[8], user[8], group[8], size[12], modified[12], checksum[8], type;
    char link[100], magic[6], version[2], user_name[32], group_name[32], device[16];
    char prefix[155], padding[12];
} Header;
_Static_assert(sizeof(Header) == BLOCK, "a header is one block");

typedef struct {
    int64_t id;
    Path folder;
    Buffer entries; /* for each file, its name in the archive and its path, with their zero bytes */
    size_t next;    /* an offset into them */
    bool has_spec;
    Buffer spec; /* stands in for the worker's, before there is one */
    int file;
    int64_t size, done; /* of that file */
} Archive;

static void add_zeros(Buffer *out, size_t count) {
    memset(buffer_reserve(out, count), 0, count);
    buffer_advance(out, count);
}

static void pad(Buffer *out, int64_t size) {
    add_zeros(out, (BLOCK - size % BLOCK) % BLOCK);
}

/* Octal, or for what that cannot hold, the common extension: big-endian with the top bit set. */
static void set_number(char field[static 12], uint64_t value) {
    if (value < UINT64_C(1) << 33) {
        snprintf(field, 12, "%011" PRIo64, value);
        return;
    }
    for (int i = 11; i > 0; i--, value >>= 8)
        field[i] = (char)(value & 0xff);
    field[0] = (char)0x80;
}

static void add_header(const Archive *archive, const char *name, int64_t size, time_t modified,
                       Buffer *out) {
    Header header = {.mode = "0000644",
                     .user = "0000000",
                     .group = "0000000",
                     .checksum = "        ",
                     .type = '0',
                     .magic = "ustar",
                     .version = "00"};
    snprintf(header.prefix, sizeof header.prefix, "job-%" PRId64, archive->id);
    snprintf(header.name, sizeof header.name, "%s", name);
    set_number(header.size, size);
    set_number(header.modified, modified);
    unsigned sum = 0;
    for (size_t i = 0; i < sizeof header; i++)
        sum += ((const unsigned char *)&header)[i];
    snprintf(header.checksum, sizeof header.checksum, "%06o", sum & 0777777);
    buffer_add(out, &header, sizeof header);
}

static SourceState start_file(Archive *archive, Buffer *out) {
    const char *name = archive->entries.data + archive->next, *path = name + strlen(name) + 1;
    archive->next += strlen(name) + strlen(path) + 2;
    archive->file = open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    if (archive->file < 0) /* a resume may remove a file; a deletion removes the folder */
        return disk_exists(archive->folder.text) ? SOURCE_MORE : SOURCE_BROKEN;
    if (fstat(archive->file, &status) != 0)
        return SOURCE_BROKEN;
    archive->size = status.st_size;
    archive->done = 0;
    add_header(archive, name, status.st_size, status.st_mtime, out);
    return SOURCE_MORE;
}

static SourceState continue_file(Archive *archive, Buffer *out) {
    size_t size = MIN(archive->size - archive->done, SOURCE_PIECE);
    if (read(archive->file, buffer_reserve(out, size), size) != (ssize_t)size)
        return SOURCE_BROKEN;
    buffer_advance(out, size);
    archive->done += (int64_t)size;
    if (archive->done == archive->size) {
        pad(out, archive->size);
        close(archive->file);
        archive->file = -1;
    }
    return SOURCE_MORE;
}

static SourceState read_archive(void *self, Buffer *out) {
    Archive *archive = self;
    if (archive->file >= 0)
        return continue_file(archive, out);
    if (archive->next < archive->entries.size)
        return start_file(archive, out);
    if (!archive->has_spec) {
        add_header(archive, "spec.json", (int64_t)archive->spec.size, timestamp_now() / 1000, out);
        buffer_add(out, archive->spec.data, archive->spec.size);
        pad(out, (int64_t)archive->spec.size);
    }
    add_zeros(out, 2 * BLOCK);
    return SOURCE_END;
}

static void close_archive(void *self) {
    Archive *archive = self;
    if (archive->file >= 0)
        close(archive->file);
    buffer_free(&archive->entries);
    buffer_free(&archive->spec);
    free(archive);
}

static void add_entry(Archive *archive, const char *name, const char *path) {
    buffer_add(&archive->entries, name, strlen(name) + 1);
    buffer_add(&archive->entries, path, strlen(path) + 1);
}

static bool list_file(void *self, const char *name, const struct stat *status) {
    (void)status;
    Archive *archive = self;
    archive->has_spec |= strcmp(name, "spec.json") == 0;
    if (!folder_is_scratch(name) && !folder_is_checkpoint(name) && strcmp(name, REQUEST_FILE) != 0)
        add_entry(archive, name, path_join(archive->folder.text, name).text);
    return true;
}

/* Lists the uploads that a spec names, each once, and points its shapes at them. */
static void list_uploads(Archive *archive, const Service *service, json_t *spec) {
    json_t *shapes = file_shapes_of(spec), *listed = json_object();
    for (size_t i = 0; i < json_array_size(shapes); i++) {
        json_t *shape = json_array_get(shapes, i);
        const char *id = member_text(shape, "file");
        Path name = path_join(UPLOADS_FOLDER, id),
             path = path_join(service->uploads_folder.text, id);
        if (!is_digest(id) || !disk_exists(path.text))
            continue;
        if (!json_object_get(listed, id))
            add_entry(archive, name.text, path.text);
        json_object_set_new(listed, id, json_true());
        json_object_set_new(shape, "path", json_string(name.text));
        json_object_del(shape, "file");
    }
    json_decref(listed);
    json_decref(shapes);
}

static void stand_in_for_worker(Archive *archive, const Service *service) {
    Buffer text = {0};
    Transaction *tx = store_read(service->store);
    store_get_spec(tx, archive->id, &text);
    store_end(tx, NULL);
    json_t *spec = exact_json_parse(text.data);
    list_uploads(archive, service, spec);
    exact_json_add(&archive->spec, spec);
    json_decref(spec);
    buffer_free(&text);
}

Source archive_open(Service *service, int64_t id) {
    Archive *archive = allocate(sizeof *archive);
    *archive = (Archive){.id = id, .folder = folder_of(service, id), .file = -1};
    disk_walk(archive->folder.text, list_file, archive);
    if (!archive->has_spec)
        stand_in_for_worker(archive, service);
    return (Source){archive, read_archive, close_archive};
}
