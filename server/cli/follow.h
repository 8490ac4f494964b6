/* Watching a service's job until it ends. */
#ifndef IPD_CLI_FOLLOW_H
#define IPD_CLI_FOLLOW_H

#include "cli/remote.h"

/* Shows its progress on standard error. EXIT_DONE if it finished. */
ExitStatus follow_job(Remote *remote, json_int_t id);

#endif
