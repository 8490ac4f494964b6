#include "assets.h"

#include <string.h>

/* Written by scripts/embed.sh, sorted by name, so names with one prefix lie together. */
extern const Asset asset_table[];
extern const size_t asset_table_size;

AssetList asset_list(const char *prefix) {
    size_t length = strlen(prefix);
    AssetList list = {asset_table, 0};
    for (size_t i = 0; i < asset_table_size; i++) {
        int order = strncmp(asset_table[i].name, prefix, length);
        list.items += order < 0;
        list.count += order == 0;
    }
    return list;
}

const Asset *asset_find(const char *name) {
    AssetList list = asset_list(name);
    return list.count > 0 && strcmp(list.items->name, name) == 0 ? list.items : NULL;
}
