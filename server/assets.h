/* The files that are compiled into the program.
 *
 * An asset is named by its path in the repository, such as "schema/examples/torsion.json" or
 * "migrations/001_jobs.sql". The built dashboard is under "web/". mk/assets.mk chooses them. */
#ifndef IPD_SERVER_ASSETS_H
#define IPD_SERVER_ASSETS_H

#include <stddef.h>

typedef struct {
    const char *name;
    const char *data; /* followed by a zero byte, so text can be used as a string */
    size_t size;
} Asset;

typedef struct {
    const Asset *items;
    size_t count;
} AssetList;

/* NULL if there is none of that name. */
const Asset *asset_find(const char *name);

/* The assets whose names start with `prefix`, at any depth, in strcmp order. */
AssetList asset_list(const char *prefix);

#endif
