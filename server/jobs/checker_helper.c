/* The helper's side of the checker. A spec is read with no `path_folder`, so it can name only
 * uploads, and never a path on the server. */
#include "jobs/checker_wire.h"

#include "util/spec_json.h"

#include <stdlib.h>
#include <string.h>

static char *text_of(json_t *value) {
    Buffer text = {0};
    buffer_add_json(&text, value);
    json_decref(value);
    return text.data;
}

static void describe(const IpdSpec *spec, size_t preview_points, Verdict *verdict) {
    IpdEstimate estimate = ipd_spec_estimate(spec);
    json_t *clean = json_loads(ipd_spec_json(spec), JSON_DECODE_INT_AS_REAL, NULL), *tags = NULL;
    const char *name = "", *description = "";
    json_unpack(clean, "{s?s s?s s?o}", "name", &name, "description", &description, "tags", &tags);
    verdict->needs = (JobNeeds){
        .threads = estimate.threads,
        .threads_fixed = json_object_get(json_object_get(clean, "resources"), "threads") != NULL,
        .memory_bytes = estimate.memory_bytes,
        .disk_bytes = estimate.disk_bytes,
        .seconds = estimate.seconds,
        .time_limit = estimate.time_limit};
    verdict->texts[VERDICT_NAME] = copy_text(name);
    verdict->texts[VERDICT_DESCRIPTION] = copy_text(description);
    verdict->texts[VERDICT_TAGS] = text_of(json_incref(tags) ?: json_array());
    verdict->texts[VERDICT_ESTIMATE] = text_of(estimate_json(&estimate));
    verdict->texts[VERDICT_SPEC] = copy_text(ipd_spec_json(spec));
    verdict->texts[VERDICT_COLUMNS] = ipd_spec_columns(spec);
    if (preview_points > 0)
        verdict->texts[VERDICT_PREVIEW] = ipd_spec_preview(spec, preview_points);
    json_decref(clean);
}

static Verdict judge(const char *text, size_t size, const IpdSpecOptions *options,
                     size_t preview_points) {
    IpdReport *report = ipd_report_create();
    IpdSpec *spec = NULL;
    Verdict verdict = {.status = ipd_spec_read(text, size, options, report, &spec)};
    verdict.texts[VERDICT_ERRORS] = text_of(findings_json(report, IPD_FAULT));
    verdict.texts[VERDICT_WARNINGS] = text_of(findings_json(report, IPD_WARNING));
    if (verdict.status == IPD_OK)
        describe(spec, preview_points, &verdict);
    ipd_spec_destroy(spec);
    ipd_report_destroy(report);
    return verdict;
}

static bool send_verdict(int socket, const Verdict *verdict) {
    AnswerHead head = {verdict->status, verdict->needs};
    bool sent = parcel_send(socket, &head, sizeof head);
    for (int i = 0; sent && i < VERDICT_TEXTS; i++) {
        const char *text = verdict->texts[i] ?: "";
        sent = parcel_send(socket, text, strlen(text));
    }
    return sent;
}

static bool answer_one(int socket, IpdSpecOptions options) {
    QuestionHead head;
    if (!parcel_receive_head(socket, &head, sizeof head))
        return false;
    size_t size = 0;
    char *text = parcel_receive(socket, &size);
    char **settings = allocate(head.setting_count * sizeof *settings);
    bool ok = text != NULL;
    for (size_t i = 0; ok && i < head.setting_count; i++) {
        settings[i] = parcel_receive(socket, NULL);
        ok = settings[i] != NULL;
    }
    if (ok) {
        options.settings = (const char *const *)settings;
        options.setting_count = head.setting_count;
        Verdict verdict = judge(text, size, &options, head.preview_points);
        ok = send_verdict(socket, &verdict);
        verdict_free(&verdict);
    }
    for (size_t i = 0; i < head.setting_count; i++)
        free(settings[i]);
    free(settings);
    free(text);
    return ok;
}

void checker_serve(int socket, const char *uploads, size_t memory_limit) {
    IpdSpecOptions options = {
        .file_folder = uploads, .memory_limit = memory_limit, .slowness = ipd_calibrate()};
    while (answer_one(socket, options))
        continue;
}
