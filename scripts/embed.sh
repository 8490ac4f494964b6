#!/usr/bin/env bash
# Usage: embed.sh WEB_FOLDER FILE...
# Prints the C table behind server/assets.h. Each FILE is named by its path, and each file under
# WEB_FOLDER by web/ and its path in there.
set -euo pipefail

names_and_paths() {
    if [[ -d $1 ]]; then find "$1" -type f -printf 'web/%P\t%p\n'; fi
    for path in "${@:2}"; do printf '%s\t%s\n' "$path" "$path"; done
}

echo '#include "assets.h"'
echo 'const Asset asset_table[] = {'
names_and_paths "$@" | LC_ALL=C sort | while IFS=$'\t' read -r name path; do
    echo "{\"$name\", \"\""
    od -An -v -tx1 "$path" | sed 's/ /\\x/g; s/.*/"&"/'
    echo ", $(wc -c <"$path")},"
done
echo '};'
echo 'const size_t asset_table_size = sizeof asset_table / sizeof *asset_table;'
