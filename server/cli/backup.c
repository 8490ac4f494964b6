/* `ipd backup`. */
#include "cli/commands.h"

#include "cli/serve_settings.h"
#include "jobs/backup.h"

#include <inttypes.h>
#include <stdio.h>

static ExitStatus back_up_with(Settings *settings, const Arguments *arguments) {
    const char *target = arguments_operand(arguments, 0);
    Store *store = settings_open_store(settings, false);
    if (!store)
        return EXIT_BAD_INPUT;
    Failure failure;
    int64_t jobs = 0;
    bool ok = backup_make(store, settings->service.data, target, &jobs, &failure);
    store_close(store);
    if (!ok)
        return complain(failure.kind == FAILURE_CONFLICT ? EXIT_BAD_INPUT : EXIT_FAILED, "%s",
                        failure.message);
    printf("Saved %" PRId64 " job%s in %s. To restore: ipd serve --data %s\n", jobs,
           jobs == 1 ? "" : "s", target, target);
    return EXIT_DONE;
}

static ExitStatus back_up(const Arguments *arguments) {
    return settings_run(arguments, back_up_with);
}

const Command BACKUP_COMMAND = {
    .name = "backup",
    .usage = "TARGET [--data DIR]",
    .summary = "Copy the service's data to a new folder, even while it runs",
    .details =
        "TARGET gets the database, the tokens' hashes, the uploads and every job's results.\n"
        "It is a data folder itself: to restore, serve it or put a copy in place of the old one.",
    .options = (const Option[]){DATA_OPTIONS, {0}},
    .min_operands = 1,
    .max_operands = 1,
    .run = back_up,
};
