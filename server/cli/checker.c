/* `ipd checker`, which the daemon starts with a socket as its input: see jobs/checker.h. */
#include "cli/commands.h"

#include "jobs/checker.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static ExitStatus check_for_daemon(const Arguments *arguments) {
    /* If memory runs out, the kernel should take this process before any worker. */
    FILE *score = fopen("/proc/self/oom_score_adj", "we");
    if (score) {
        fputs("1000", score);
        fclose(score);
    }
    checker_serve(STDIN_FILENO, arguments_operand(arguments, 0),
                  strtoull(arguments_operand(arguments, 1), NULL, 10));
    return EXIT_DONE;
}

const Command CHECKER_COMMAND = {
    .name = "checker",
    .usage = "UPLOADS MEMORY",
    .summary = "Checks specs for `ipd serve`, which starts it",
    .hidden = true,
    .min_operands = 2,
    .max_operands = 2,
    .run = check_for_daemon,
};
