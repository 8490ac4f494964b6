/* ipd jobs: a service's jobs, newest first. */
#include <limits.h>
#include <math.h>

#include "cli/commands.h"
#include "cli/libcurl.h"
#include "cli/remote.h"
#include "cli/units.h"
#include "util/buffer.h"

enum { DEFAULT_LIMIT = 30 };

static void add_parameter(Buffer *route, const char *name, const char *value) {
    char *escaped = *value ? libcurl.easy_escape(NULL, value, 0) : NULL;
    if (escaped)
        buffer_printf(route, "&%s=%s", name, escaped);
    libcurl.free(escaped);
}

static ExitStatus fetch_page(Remote *remote, const Arguments *arguments, size_t wanted,
                             const char *cursor, json_t **page) {
    static const struct {
        const char *option, *parameter;
    } FILTERS[] = {{"state", "state"}, {"owner", "owner"}, {"tag", "tag"}, {"search", "q"}};

    Buffer route = {0};
    buffer_printf(&route, "/jobs?limit=%zu", wanted);
    add_parameter(&route, "cursor", cursor);
    for (size_t i = 0; i < COUNT_OF(FILTERS); i++)
        add_parameter(&route, FILTERS[i].parameter,
                      arguments_text(arguments, FILTERS[i].option, ""));
    ExitStatus status = remote_ask(remote, (Call){.route = route.data}, page);
    buffer_free(&route);
    return status;
}

static ExitStatus gather(Remote *remote, const Arguments *arguments, size_t limit, json_t *jobs) {
    char cursor[64] = "";
    do {
        json_t *page;
        ExitStatus status =
            fetch_page(remote, arguments, limit - json_array_size(jobs), cursor, &page);
        if (status != EXIT_DONE)
            return status;
        json_array_extend(jobs, json_object_get(page, "jobs"));
        snprintf(cursor, sizeof cursor, "%s", member_text(page, "next"));
        json_decref(page);
    } while (*cursor && json_array_size(jobs) < limit);
    return EXIT_DONE;
}

#define ROW_FORMAT "%6s  %-9s  %4s  %-11s  %-12s  %s\n"

static void print_table(const json_t *jobs) {
    printf(ROW_FORMAT, "ID", "STATE", "DONE", "TIME LEFT", "OWNER", "NAME");
    for (size_t i = 0; i < json_array_size(jobs); i++) {
        const json_t *job = json_array_get(jobs, i), *eta = json_object_get(job, "eta_seconds");
        char id[24], done[8];
        snprintf(id, sizeof id, "%lld", json_integer_value(json_object_get(job, "id")));
        snprintf(done, sizeof done, "%.0f%%",
                 floor(100 * json_number_value(json_object_get(job, "progress"))));
        Amount left = json_is_number(eta) ? amount_of_time(json_number_value(eta)) : (Amount){"-"};
        printf(ROW_FORMAT, id, member_text(job, "state"), done, left.text,
               member_text(job, "owner"), member_text(job, "name"));
    }
}

static ExitStatus list_from(Remote *remote, const Arguments *arguments) {
    long limit = DEFAULT_LIMIT;
    if (!arguments_integer(arguments, "limit", 1, INT_MAX, &limit))
        return EXIT_BAD_INPUT;
    json_t *jobs = json_array();
    ExitStatus status = gather(remote, arguments, (size_t)limit, jobs);
    if (status == EXIT_DONE && arguments_has(arguments, "json")) {
        json_dumpf(jobs, stdout, JSON_INDENT(2));
        putchar('\n');
    } else if (status == EXIT_DONE) {
        print_table(jobs);
    }
    json_decref(jobs);
    return status;
}

static ExitStatus list(const Arguments *arguments) {
    return remote_with(arguments, list_from);
}

const Command JOBS_COMMAND = {
    .name = "jobs",
    .usage = "[OPTION]...",
    .summary = "List a service's jobs, newest first",
    .details = REMOTE_HELP,
    .options =
        (const Option[]){
            SERVER_OPTION,
            {"state", "STATE", "only queued, running, paused, finished, failed or cancelled ones"},
            {"owner", "NAME", "only this person's"},
            {"tag", "TAG", "only those with this tag"},
            {"search", "WORDS", "only those whose text has these words"},
            {"limit", "N", "at most this many (default: 30)"},
            {"json", NULL, "print all that the service says of each"},
            {0},
        },
    .run = list,
};
