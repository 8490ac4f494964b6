/* The small JSON files of a job's folder. */
#ifndef IPD_OUTPUT_DOCUMENT_H
#define IPD_OUTPUT_DOCUMENT_H

#include <jansson.h>

#include "output/directory.h"

/* NULL if the file is missing or is not JSON. */
json_t *document_load(const Directory *folder, const char *name);

/* Takes over `document`. NULL stands for one that there was no memory to build. */
bool document_save(const Directory *folder, const char *name, json_t *document,
                   Durability durability, IpdError *error);

#endif
