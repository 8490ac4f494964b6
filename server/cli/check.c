/* ipd check: whether a spec can run, and what it will take, for people or for programs. */
#include <inttypes.h>
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/spec_source.h"
#include "cli/units.h"
#include "util/spec_json.h"

static void print_estimate(IpdEstimate estimate) {
    printf("points   %" PRId64 "\n", estimate.points);
    printf("bonds    %" PRId64 "\n", estimate.bonds);
    printf("cells    %" PRId64 "\n", estimate.cells);
    printf("steps    %" PRId64 ", of about %.3g each\n", estimate.steps, estimate.step);
    printf("memory   %s\n", amount_of_bytes((double)estimate.memory_bytes).text);
    printf("disk     %s\n", amount_of_bytes((double)estimate.disk_bytes).text);
    printf("time     %s on one thread\n", amount_of_time(estimate.seconds).text);
    printf("threads  %d\n", estimate.threads);
}

static void print_member(const char *key, json_t *value) {
    printf(",\n\"%s\": ", key);
    json_dumpf(value, stdout, JSON_REAL_PRECISION(15));
    json_decref(value);
}

/* The spec and the preview are spliced in as text, which keeps their numbers as they are. */
static void print_json(const SpecSource *source, IpdStatus status, size_t preview_points) {
    printf("{\"status\": \"%s\"", ipd_status_name(status));
    print_member("errors", findings_json(source->report, IPD_FAULT));
    print_member("warnings", findings_json(source->report, IPD_WARNING));
    if (status == IPD_OK) {
        IpdEstimate estimate = ipd_spec_estimate(source->spec);
        print_member("estimate", estimate_json(&estimate));
        printf(",\n\"spec\": %s", ipd_spec_json(source->spec));
        char *preview = preview_points ? ipd_spec_preview(source->spec, preview_points) : NULL;
        if (preview)
            printf(",\n\"preview\": %s", preview);
        free(preview);
    }
    puts("}");
}

static void print_text(const SpecSource *source, IpdStatus status) {
    if (status == IPD_OK)
        print_estimate(ipd_spec_estimate(source->spec));
    print_findings(stderr, IPD_FAULT, source->report);
    print_findings(status == IPD_OK ? stdout : stderr, IPD_WARNING, source->report);
}

static ExitStatus check(const Arguments *arguments) {
    long preview_points = 0;
    if (!arguments_integer(arguments, "preview", 0, INT_MAX, &preview_points))
        return EXIT_BAD_INPUT;
    bool as_json = arguments_has(arguments, "json");
    if (preview_points > 0 && !as_json)
        return arguments_refuse(arguments, "--preview needs --json");

    SpecSource source;
    ExitStatus exit = spec_source_open(&source, arguments);
    if (exit == EXIT_DONE) {
        source.options.slowness = ipd_calibrate();
        IpdStatus status = spec_source_check(&source);
        if (as_json)
            print_json(&source, status, (size_t)preview_points);
        else
            print_text(&source, status);
        exit = exit_status_of(status);
    }
    spec_source_close(&source);
    return exit;
}

const Command CHECK_COMMAND = {
    .name = "check",
    .usage = "SPEC [OPTION]...",
    .summary = "Check a spec, and say what the job will take",
    .details = SPEC_HELP,
    .options =
        (const Option[]){
            SPEC_OPTIONS,
            {"json", NULL, "print the faults, warnings, estimate and full spec as JSON"},
            {"preview", "N", "add about N of the bodies' points to the JSON"},
            {0},
        },
    .min_operands = 1,
    .max_operands = 1,
    .run = check,
};
