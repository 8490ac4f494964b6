#include "studies/plan.h"

#include "studies/findings.h"
#include "util/exact_json.h"
#include "util/spec_json.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_PATHS = 32,
    MAX_PATH_BYTES = 200,
    MAX_NAME_BYTES = 1000,
    MAX_DESCRIPTION_BYTES = 100000
};

/* All of a study's specs are held until the write that queues them. */
#define MAX_PLAN_BYTES (64 * MEBIBYTE)

#define EXAMPLE_VARY "{\"domain.cells\": [32, 64, 128]}"

/* ---- The request's own form --------------------------------------------------------------- */

/* A fault at the member `key` of what `parent` points to. */
__attribute__((format(printf, 4, 5))) static void fault(Plan *plan, const char *parent,
                                                        const char *key, const char *format, ...) {
    char detail[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    Buffer pointer = {0};
    buffer_printf(&pointer, "%s/", parent);
    for (const char *c = key; *c; c++)
        if (*c == '~' || *c == '/')
            buffer_add_text(&pointer, *c == '~' ? "~0" : "~1");
        else
            buffer_add(&pointer, c, 1);
    json_array_append_new(plan->errors, json_pack("{so so}", "pointer", json_string(pointer.data),
                                                  "detail", json_from_text(detail)));
    buffer_free(&pointer);
}

static void check_text(Plan *plan, const char *key, size_t limit) {
    const json_t *text = json_object_get(plan->request, key);
    if (text && (!json_is_string(text) || json_string_length(text) > limit))
        fault(plan, "", key, "the %s must be text of at most %zu bytes.", key, limit);
}

static void check_keys(Plan *plan) {
    const char *key;
    json_t *value;
    json_object_foreach(plan->request, key, value) {
        if (strcmp(key, "name") != 0 && strcmp(key, "description") != 0 &&
            strcmp(key, "spec") != 0 && strcmp(key, "vary") != 0) {
            fault(plan, "", key, "a study has only name, description, spec and vary.");
            return;
        }
    }
}

static void check_vary(Plan *plan) {
    size_t faults = json_array_size(plan->errors), paths = json_object_size(plan->vary);
    if (paths == 0 || paths > MAX_PATHS) {
        fault(plan, "", "vary",
              "vary must map from 1 to %d dotted paths to lists of values, as in " EXAMPLE_VARY ".",
              MAX_PATHS);
        return;
    }
    const char *path;
    json_t *list;
    json_object_foreach((json_t *)plan->vary, path, list) {
        if (!*path || strpbrk(path, "=/~") || strlen(path) > MAX_PATH_BYTES)
            fault(plan, "/vary", path, "this is not a dotted path, such as bodies.0.horizon.");
        else if (json_array_size(list) == 0)
            fault(plan, "/vary", path,
                  "give a list of one or more values, as in " EXAMPLE_VARY ".");
    }
    double count = vary_count(plan->vary);
    if (json_array_size(plan->errors) == faults && count > MAX_COMBINATIONS)
        fault(plan, "", "vary",
              "these lists make %.15g combinations, and the limit is %d jobs in a study. Shorten "
              "them, or split the study.",
              count, MAX_COMBINATIONS);
}

static void parse(Plan *plan, const char *text, size_t size) {
    IpdReport *report = ipd_report_create();
    char *clean = ipd_json_clean(text ?: "", size, report);
    plan->request = exact_json_parse(clean);
    plan->errors = findings_json(report, IPD_FAULT);
    plan->unreadable = json_object_get(json_array_get(plan->errors, 0), "line") != NULL;
    free(clean);
    ipd_report_destroy(report);
}

bool plan_read(Plan *plan, const char *text, size_t size) {
    *plan = (Plan){.warnings = json_array()};
    parse(plan, text, size);
    if (json_array_size(plan->errors) > 0)
        return false;
    if (!json_is_object(plan->request)) {
        json_array_append_new(plan->errors,
                              json_pack("{ss ss}", "pointer", "", "detail",
                                        "a study is an object with a name, a spec and vary, and "
                                        "no \\u0000 in its text."));
        return false;
    }
    plan->spec = json_object_get(plan->request, "spec");
    plan->vary = json_object_get(plan->request, "vary");
    if (!json_is_object(plan->spec))
        fault(plan, "", "spec", "spec must be an object: the job spec that the study varies.");
    check_vary(plan);
    check_text(plan, "name", MAX_NAME_BYTES);
    check_text(plan, "description", MAX_DESCRIPTION_BYTES);
    check_keys(plan);
    if (json_array_size(plan->errors) > 0)
        return false;
    plan->count = (size_t)vary_count(plan->vary);
    plan->verdicts = allocate(plan->count * sizeof *plan->verdicts);
    return true;
}

const char *plan_text(const Plan *plan, const char *key) {
    return json_string_value(json_object_get(plan->request, key)
                                 ?: json_object_get(plan->spec, key))
               ?: "";
}

/* ---- The combinations --------------------------------------------------------------------- */

/* Checks the spec with the values as settings, and adds the size of what must be kept. */
static bool ask(Checker *checker, const char *spec, json_t *values, Verdict *verdict,
                int64_t *bytes, Failure *failure) {
    char *settings[MAX_PATHS];
    Question question = {spec, strlen(spec), (const char *const *)settings, 0, 0};
    const char *path;
    json_t *value;
    json_object_foreach(values, path, value) {
        Buffer setting = {0};
        buffer_printf(&setting, "%s=", path);
        exact_json_add(&setting, value);
        settings[question.setting_count++] = setting.data;
        *bytes += (int64_t)setting.size;
    }
    bool judged = checker_ask(checker, &question, verdict, failure);
    for (size_t i = 0; i < question.setting_count; i++)
        free(settings[i]);
    for (int i = 0; judged && i < VERDICT_TEXTS; i++)
        *bytes += (int64_t)strlen(verdict->texts[i]);
    return judged;
}

/* Jobs are listed under their study's name and their values. Their specs keep their own names. */
static void name_job(const Plan *plan, Verdict *verdict, const char *values) {
    const char *study = plan_text(plan, "name");
    Buffer name = {0};
    buffer_printf(&name, "%s%s%s", study, *study ? ": " : "", values);
    free(verdict->texts[VERDICT_NAME]);
    verdict->texts[VERDICT_NAME] = name.data;
}

static bool check_combination(Plan *plan, Checker *checker, const char *spec, size_t combination,
                              int64_t *bytes, Failure *failure) {
    json_t *values = vary_values(plan->vary, combination);
    Buffer described = {0};
    values_describe(values, &described);
    Failure cause;
    bool judged = ask(checker, spec, values, &plan->verdicts[combination], bytes, &cause);
    if (judged)
        name_job(plan, &plan->verdicts[combination], described.data);
    else
        failure_set(failure, cause.kind, "With %.500s: %s", described.data, cause.message);
    buffer_free(&described);
    json_decref(values);
    return judged;
}

static bool conclude(Plan *plan, Failure *failure) {
    findings_gather(plan, VERDICT_ERRORS, plan->errors);
    findings_gather(plan, VERDICT_WARNINGS, plan->warnings);
    for (size_t i = 0; i < plan->count && json_array_size(plan->errors) == 0; i++)
        if (plan->verdicts[i].status != IPD_OK)
            return failure_set(failure, FAILURE_INTERNAL,
                               "The check of this study ran out of memory. Nothing was queued.");
    return true;
}

bool plan_check(Plan *plan, Checker *checker, Abandoned *abandoned, void *context,
                Failure *failure) {
    char *spec = exact_json_text(plan->spec);
    int64_t bytes = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < plan->count; i++) {
        ok = check_combination(plan, checker, spec, i, &bytes, failure);
        if (ok && bytes > MAX_PLAN_BYTES)
            ok = failure_set(failure, FAILURE_INVALID,
                             "The specs of this study come to over %d MiB. Give a detailed shape "
                             "as a file, or split the study.",
                             (int)(MAX_PLAN_BYTES / MEBIBYTE));
        if (ok && abandoned && abandoned(context))
            ok = failure_set(failure, FAILURE_BUSY, "The check was given up before its end.");
    }
    free(spec);
    return ok && conclude(plan, failure);
}

json_t *plan_cost(const Plan *plan) {
    json_t *cases = json_array();
    double seconds = 0, longest = 0, disk = 0, memory = 0;
    for (size_t i = 0; i < plan->count; i++) {
        const Verdict *verdict = &plan->verdicts[i];
        seconds += verdict->needs.seconds;
        longest = fmax(longest, verdict->needs.seconds);
        disk += (double)verdict->needs.disk_bytes;
        memory = fmax(memory, (double)verdict->needs.memory_bytes);
        json_array_append_new(cases,
                              json_pack("{so so}", "values", vary_values(plan->vary, i), "estimate",
                                        exact_json_parse(verdict->texts[VERDICT_ESTIMATE])));
    }
    return json_pack("{si s{sf sf sf sf} sO so}", "count", (int)plan->count, "estimate", "seconds",
                     seconds, "longest_seconds", longest, "disk_bytes", disk, "memory_bytes",
                     memory, "warnings", plan->warnings, "cases", cases);
}

void plan_free(Plan *plan) {
    for (size_t i = 0; i < plan->count; i++)
        verdict_free(&plan->verdicts[i]);
    free(plan->verdicts);
    json_decref(plan->request);
    json_decref(plan->errors);
    json_decref(plan->warnings);
}
