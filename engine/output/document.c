#include "output/document.h"

#include <stdlib.h>

#include "base/error.h"
#include "spec/json_text.h"

json_t *document_load(const Directory *folder, const char *name) {
    FILE *file = directory_read(folder, name);
    if (!file)
        return NULL;
    json_t *document = json_loadf(file, 0, NULL);
    fclose(file);
    return document;
}

bool document_save(const Directory *folder, const char *name, json_t *document,
                   Durability durability, IpdError *error) {
    char *text = document ? json_text(document) : NULL;
    json_decref(document);
    if (!text)
        return error_set(error, IPD_NO_MEMORY, "Memory ran out while %s was written.", name);
    FILE *file = directory_begin(folder, name, error);
    if (file)
        fputs(text, file);
    free(text);
    return file && directory_commit(folder, name, file, durability, error);
}
