#!/usr/bin/env bash
# Checks that each part of the program knows only what docs/architecture.md allows it to.
set -euo pipefail
cd "${BASH_SOURCE%/*}/.."

status=0

# Usage: forbid RULE PATTERN GREP_ARGUMENT...
forbid() {
    local found
    if found=$(grep -rnsE --include='*.[ch]' "${@:2}") || [[ -n $found ]]; then
        printf '%s:\n%s\n' "$1" "$found" >&2
        status=1
    fi
}

# A pattern for an #include of anything in the given folders.
includes() {
    local IFS='|'
    echo "#include [\"<](\.\./)*($*)/"
}

mapfile -t engine_parts < <(find engine -mindepth 1 -type d -printf '%f\n')

forbid "The server includes only ipd.h of the engine" "$(includes engine "${engine_parts[@]}")" server
forbid "The engine knows nothing of the server" "$(includes server cli http jobs store)" engine
forbid "The fluid knows nothing of bodies" "$(includes solid geometry coupling simulation)" engine/fluid
forbid "Bodies know nothing of the fluid" "$(includes fluid coupling simulation)" engine/{solid,geometry}
forbid "Only store/ holds SQL" 'sqlite3|"(SELECT|INSERT INTO|UPDATE|DELETE FROM) ' \
    --exclude-dir=store engine server
forbid "Only http/ uses libmicrohttpd" 'microhttpd\.h|\bMHD_' --exclude-dir=http engine server
forbid "The engine never prints or exits" '\b(printf|puts|perror|exit)\(|\bstd(out|err)\b' engine

exit "$status"
