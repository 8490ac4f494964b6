/* Any bytes end in a job or in a fault, said in valid UTF-8, and a job's clean form reads back to
 * itself. What follows the first form feed is given as a setting. */
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "ipd.h"

/* Room for the examples and little more, which keeps each input quick. */
enum { MEMORY_LIMIT = 32 << 20, PREVIEW_POINTS = 100 };

static void require(bool holds) {
    if (!holds)
        abort();
}

static bool is_utf8(const char *text) {
    json_t *string = json_string(text);
    bool valid = string;
    json_decref(string);
    return valid;
}

static IpdSpec *read_spec(const char *text, size_t size, const char *setting) {
    IpdSpecOptions options = {
        .settings = &setting, .setting_count = setting != NULL, .memory_limit = MEMORY_LIMIT};
    IpdReport *report = ipd_report_create();
    IpdSpec *spec = NULL;
    IpdStatus status = ipd_spec_read(text, size, &options, report, &spec);
    require(status == IPD_OK || status == IPD_BAD_SYNTAX || status == IPD_BAD_SPEC);
    require((status == IPD_OK) == (ipd_report_count(report, IPD_FAULT) == 0));
    for (IpdSeverity severity = IPD_FAULT; severity <= IPD_WARNING; severity++) {
        for (size_t i = 0; i < ipd_report_count(report, severity); i++) {
            const IpdFinding *finding = ipd_report_finding(report, severity, i);
            require(is_utf8(finding->pointer) && is_utf8(finding->detail));
            require(status != IPD_BAD_SYNTAX || finding->line > 0);
        }
    }
    ipd_report_destroy(report);
    return spec;
}

static void check_job(const IpdSpec *spec) {
    IpdEstimate estimate = ipd_spec_estimate(spec);
    require(estimate.steps > 0 && estimate.step > 0 && isfinite(estimate.step + estimate.seconds));
    char *preview = ipd_spec_preview(spec, PREVIEW_POINTS);
    require(preview);
    free(preview);

    const char *clean = ipd_spec_json(spec);
    IpdSpec *again = read_spec(clean, strlen(clean), NULL);
    require(again && strcmp(ipd_spec_json(again), clean) == 0);
    ipd_spec_destroy(again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *text = (const char *)data, *feed = memchr(text, '\f', size);
    size_t text_size = feed ? (size_t)(feed - text) : size;
    char *setting = feed ? strndup(feed + 1, size - text_size - 1) : NULL;
    IpdSpec *spec = read_spec(text, text_size, setting);
    if (spec)
        check_job(spec);
    ipd_spec_destroy(spec);
    free(setting);
    return 0;
}
