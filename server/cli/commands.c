#include "cli/commands.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "ipd.h"

static const Command *const COMMANDS[] = {
    &RUN_COMMAND,    &CHECK_COMMAND, &SERVE_COMMAND, &TOKEN_COMMAND,   &BACKUP_COMMAND,
    &SUBMIT_COMMAND, &JOBS_COMMAND,  &FETCH_COMMAND, &CHECKER_COMMAND, NULL,
};

static void print_overview(FILE *stream) {
    fputs("ipd simulates soft bodies that bend and tear in a flowing fluid.\n\n"
          "Usage: ipd COMMAND [ARGUMENT]...\n\nCommands:\n",
          stream);
    for (const Command *const *command = COMMANDS; *command; command++)
        if (!(*command)->hidden)
            fprintf(stream, "  %-8s %s\n", (*command)->name, (*command)->summary);
    fputs("\n`ipd COMMAND --help` describes a command, and `ipd --version` names the release.\n"
          "Exit status: 0 done, 1 failed, 2 bad input or usage, 3 stopped and resumable.\n",
          stream);
}

static const Command *find_command(const char *name) {
    for (const Command *const *command = COMMANDS; *command; command++)
        if (strcmp((*command)->name, name) == 0)
            return *command;
    return NULL;
}

static ExitStatus dispatch(int count, char **words) {
    if (count == 0) {
        print_overview(stderr);
        return EXIT_BAD_INPUT;
    }
    const char *name = words[0];
    if (strcmp(name, "--version") == 0) {
        puts("ipd " IPD_VERSION);
        return EXIT_DONE;
    }
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        const Command *topic = count > 1 ? find_command(words[1]) : NULL;
        if (topic)
            return command_run(topic, 1, (char *[]){"--help"});
        print_overview(stdout);
        return EXIT_DONE;
    }
    const Command *command = find_command(name);
    if (!command)
        return complain(EXIT_BAD_INPUT, "unknown command \"%s\". See `ipd --help`.", name);
    return command_run(command, count - 1, words + 1);
}

ExitStatus commands_dispatch(int count, char **words) {
    ExitStatus status = dispatch(count, words);
    if (status == EXIT_DONE && fflush(stdout) != 0)
        return complain(EXIT_FAILED, "cannot write to standard output: %s", strerror(errno));
    return status;
}
