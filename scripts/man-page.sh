#!/usr/bin/env bash
# Usage: man-page.sh PROGRAM PREFIX
# Prints the man page. Its commands are described by the program itself, so they cannot drift.
set -euo pipefail
program=$1
prefix=$2

# Turns a command's help into roff: a bold usage line, a tagged paragraph an option, and then prose.
help_as_roff() {
    sed -E 's/\\/\\e/g; s/-/\\-/g; s/^[.'\'']/\\\&&/
        s/^Usage: (.*)/.B \1/
        s/^(Options:)?$/.PP/
        s/^  (\\-\\-[^ ]+( [^ a-z]+)?) +/.TP\n.B \1\n/' | uniq
}

while IFS= read -r line; do
    if [[ $line == @COMMANDS@ ]]; then
        for command in $("$program" --help | awk '/^  [a-z]/ { print $1 }'); do
            echo ".SS $command"
            "$program" "$command" --help | help_as_roff
        done
    else
        [[ $line != *@VERSION@* ]] || line=${line//@VERSION@/$("$program" --version)}
        printf '%s\n' "${line//@PREFIX@/$prefix}"
    fi
done < <(tail -n +2 "${BASH_SOURCE%/*}/../deploy/ipd.1.in")
