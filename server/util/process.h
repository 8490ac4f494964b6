/* Runs another program to its end, with no shell between, and keeps what it prints. */
#ifndef IPD_UTIL_PROCESS_H
#define IPD_UTIL_PROCESS_H

#include "util/buffer.h"

#include <stdatomic.h>
#include <stdbool.h>

typedef struct {
    int status;      /* of its exit; -1 if it could not be started, or was killed */
    Buffer out, err; /* both are strings, even when empty */
} Printed;

bool process_is_on_path(const char *name);

/* `command` ends with NULL. The program is killed after `seconds`, when `*give_up` is set, and if
 * this process dies. */
Printed process_run(const char *const *command, double seconds, const atomic_bool *give_up);

void printed_free(Printed *printed);

#endif
