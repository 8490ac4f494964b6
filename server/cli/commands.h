/* The program's commands. A new one is a file, a line here, and a row in commands.c. */
#ifndef IPD_CLI_COMMANDS_H
#define IPD_CLI_COMMANDS_H

#include "cli/command.h"

extern const Command RUN_COMMAND;
extern const Command CHECK_COMMAND;
extern const Command SERVE_COMMAND;
extern const Command TOKEN_COMMAND;
extern const Command BACKUP_COMMAND;
extern const Command SUBMIT_COMMAND;
extern const Command JOBS_COMMAND;
extern const Command FETCH_COMMAND;
extern const Command CHECKER_COMMAND;

/* Runs the command that the first word names. */
ExitStatus commands_dispatch(int count, char **words);

#endif
