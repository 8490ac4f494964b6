/* The service's settings. Each is an option of `ipd serve`, and a line of its settings file. */
#ifndef IPD_CLI_SERVE_SETTINGS_H
#define IPD_CLI_SERVE_SETTINGS_H

#include "cli/command.h"
#include "http/http.h"

/* clang-format off */
#define DATA_OPTIONS \
    {"data", "DIR", "the service's data folder (default: data)"}, \
    {"config", "FILE", "read settings from lines of NAME = VALUE; options override them"}
/* clang-format on */

typedef struct {
    const char *listen;
    bool uses_slurm;
    SlurmSettings slurm;
    ServiceSettings service;
    HttpSettings http;
    Buffer file; /* which the strings above may point into */
} Settings;

/* Takes the defaults, then the file, then the options, and runs `command` if they are sound. */
typedef ExitStatus SettingsCommand(Settings *settings, const Arguments *arguments);
ExitStatus settings_run(const Arguments *arguments, SettingsCommand *command);

/* The store of the settings' data folder. Complains and returns NULL if it cannot be opened, or if
 * there is none and it is not to be made. */
Store *settings_open_store(const Settings *settings, bool create);

#endif
