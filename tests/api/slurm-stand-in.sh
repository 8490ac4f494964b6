#!/bin/sh
# Stands in for the Slurm command that it is linked as. The cluster is the folder $CLUSTER: a job is
# the line in queue/ID, and runs only when a test starts it. A file COMMAND.hook is sourced first.
set -eu
command=${0##*/}
cd "$CLUSTER"
echo "$command" >>calls

show() {
    echo "$1|$2|$3|Resources" >"line.$$"
    mv "line.$$" "queue/$1"
}

accept() {
    id=$(($(find queue -type f | wc -l) + 1))
    printf '%s\0' "$@" >"arguments.$id"
    for word; do
        case $word in --job-name=*) show "$id" PENDING "${word#*=}" ;; esac
    done
}

# shellcheck source=/dev/null
if [ -e "$command.hook" ]; then . "./$command.hook"; fi

case $command in
sbatch)
    accept "$@"
    echo "$id;lab"
    ;;
scancel) for id; do show "$id" CANCELLED "$(cut -d '|' -f 3 "queue/$id")"; done ;;
squeue) find queue -type f -exec cat {} + ;;
sinfo) printf 'long 64 infinite\nshort* 2 1:30:00\n' ;;
esac
