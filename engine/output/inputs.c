/* A mesh file is known by the hash of its contents. So a job is the same job whether it starts from
 * the user's files, from uploads, or from the copies in its own folder. */
#include "output/inputs.h"

#include <errno.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "output/document.h"
#include "output/layout.h"
#include "spec/job.h"

static Digest digest_finish(crypto_generichash_state *state) {
    unsigned char hash[DIGEST_BYTES];
    Digest digest;
    crypto_generichash_final(state, hash, sizeof hash);
    sodium_bin2hex(digest.text, sizeof digest.text, hash, sizeof hash);
    return digest;
}

/* Hashes a file, and writes it to `copy` too unless that is NULL. */
static bool digest_file(const char *path, FILE *copy, Digest *digest, IpdError *error) {
    crypto_generichash_state state;
    crypto_generichash_init(&state, NULL, 0, DIGEST_BYTES);
    FILE *file = fopen(path, "re");
    unsigned char block[1 << 16];
    for (size_t size; file && (size = fread(block, 1, sizeof block, file)) > 0;) {
        crypto_generichash_update(&state, block, size);
        if (copy && fwrite(block, 1, size, copy) != size)
            break;
    }
    bool read = (file && !ferror(file)) ||
                error_set(error, IPD_IO_ERROR, "Cannot read %s: %s.", path, strerror(errno));
    if (file)
        fclose(file);
    *digest = digest_finish(&state);
    return read;
}

/* The end of a name, such as ".msh", if it is a plain one. */
static const char *extension_of(const char *name) {
    static const char PLAIN[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    const char *dot = strrchr(name, '.');
    size_t length = dot ? strspn(dot + 1, PLAIN) : 0;
    return length > 0 && length <= 8 && dot[1 + length] == '\0' ? dot : "";
}

static bool copy_mesh(const Shape *shape, const Directory *folder, const char *name,
                      IpdError *error) {
    if (!directory_make(folder, MESH_FOLDER, error))
        return false;
    FILE *copy = directory_begin(folder, name, error);
    if (!copy)
        return false;
    if (digest_file(shape->location, copy, &(Digest){0}, error))
        return directory_commit(folder, name, copy, DISK_DURABLE, error);
    directory_discard(folder, name, copy);
    return false;
}

static bool out_of_memory(IpdError *error) {
    return error_set(error, IPD_NO_MEMORY, "Memory ran out while the spec was copied.");
}

/* Points one shape at its copy in `folder`, or with no folder at the bare hash of its file. */
static bool relink(const Shape *shape, json_t *node, const Directory *folder, IpdError *error) {
    Digest digest;
    if (!digest_file(shape->location, NULL, &digest, error))
        return false;
    FileName name = file_name(MESH_FOLDER "/%s%s", digest.text, extension_of(shape->label));
    if (folder && !directory_has(folder, name.text) && !copy_mesh(shape, folder, name.text, error))
        return false;
    json_object_del(node, "file");
    return json_object_set_new(node, "path", json_string(folder ? name.text : digest.text)) == 0 ||
           out_of_memory(error);
}

static const Shape *file_shape_of(const IpdSpec *job, const json_t *node) {
    for (size_t i = 0; i < job->file_count; i++) {
        const Shape *shape = job->files[i];
        const char *label =
            json_string_value(json_object_get(node, shape->uploaded ? "file" : "path"));
        if (label && strcmp(label, shape->label) == 0)
            return shape;
    }
    return NULL;
}

static bool relink_all(const IpdSpec *job, json_t *node, const Directory *folder, IpdError *error) {
    const Shape *shape = file_shape_of(job, node);
    if (shape)
        return relink(shape, node, folder, error);
    for (size_t i = 0; i < json_array_size(node); i++)
        if (!relink_all(job, json_array_get(node, i), folder, error))
            return false;
    for (void *at = json_object_iter(node); at; at = json_object_iter_next(node, at))
        if (!relink_all(job, json_object_iter_value(at), folder, error))
            return false;
    return true;
}

static json_t *relinked_spec(const IpdSpec *job, const Directory *folder, IpdError *error) {
    json_t *spec = json_loads(job->json, 0, NULL);
    if (spec ? relink_all(job, spec, folder, error) : out_of_memory(error))
        return spec;
    json_decref(spec);
    return NULL;
}

static int hash_text(const char *text, size_t size, void *state) {
    return crypto_generichash_update(state, (const unsigned char *)text, size);
}

bool inputs_fingerprint(const IpdSpec *job, Digest *fingerprint, IpdError *error) {
    static const char *const INCIDENTAL[] = {"name", "description", "tags", "resources"};
    json_t *spec = relinked_spec(job, NULL, error);
    if (!spec)
        return false;
    for (size_t i = 0; i < COUNT_OF(INCIDENTAL); i++)
        json_object_del(spec, INCIDENTAL[i]);

    crypto_generichash_state state;
    crypto_generichash_init(&state, NULL, 0, DIGEST_BYTES);
    int failed = json_dump_callback(spec, hash_text, &state, JSON_COMPACT | JSON_SORT_KEYS);
    *fingerprint = digest_finish(&state);
    json_decref(spec);
    return !failed || out_of_memory(error);
}

bool inputs_store(const IpdSpec *job, const Directory *folder, IpdError *error) {
    json_t *spec = relinked_spec(job, folder, error);
    return spec && document_save(folder, SPEC_FILE, spec, DISK_DURABLE, error);
}
