#include "output/summary.h"

#include <stdlib.h>
#include <string.h>

#include "output/document.h"
#include "output/layout.h"

static void put(json_t *object, const char *key, json_t *value) {
    json_object_set_new(object, key, value);
}

/* A negative number stands for none. */
static json_t *number_or_null(double value) {
    return value < 0 ? json_null() : json_real(value);
}

/* To the microsecond. */
static json_t *seconds(double value) {
    return number_or_null((double)(int64_t)(value * 1e6) / 1e6);
}

/* A message may quote a path, and a path need not be UTF-8. */
static json_t *message_text(IpdError error) {
    json_t *text = json_string(error.message);
    for (char *letter = error.message; !text && *letter; letter++)
        if ((unsigned char)*letter >= 0x80)
            *letter = '?';
    return text ? text : json_string(error.message);
}

static void append_warnings(json_t *list, const IpdReport *report) {
    for (size_t i = 0; report && i < ipd_report_count(report, IPD_WARNING); i++) {
        const IpdFinding *warning = ipd_report_finding(report, IPD_WARNING, i);
        json_array_append_new(
            list, json_pack("{s:s, s:s}", "pointer", warning->pointer, "detail", warning->detail));
    }
}

static json_t *describe_warnings(const Run *run) {
    json_t *list = json_array();
    IpdReport *report = ipd_report_create();
    if (report && run->sim)
        simulation_warn(run->sim, report);
    append_warnings(list, run->job->warnings);
    append_warnings(list, report);
    ipd_report_destroy(report);
    return list;
}

void summary_write_progress(const Run *run) {
    const IpdProgress *progress = &run->progress;
    json_t *document = json_object();
    put(document, "time", json_real(progress->time));
    put(document, "end", json_real(progress->end));
    put(document, "steps", json_integer(progress->steps));
    put(document, "progress", json_real(progress->time / progress->end));
    put(document, "eta_seconds", seconds(progress->eta_seconds));
    put(document, "rows", json_integer(series_rows(run->series)));
    put(document, "frames", json_integer(frames_published(run->frames)));
    put(document, "warnings", describe_warnings(run));
    document_save(&run->claim.folder, PROGRESS_FILE, document, DISK_CACHED, &(IpdError){0});
}

static json_t *describe_bodies(const Run *run) {
    json_t *list = json_array();
    for (size_t body = 0; run->sim && body < run->job->spec.body_count; body++) {
        BodySummary summary = simulation_summarize_body(run->sim, body);
        json_t *entry = json_object();
        put(entry, "name", json_string(run->job->spec.bodies[body].name));
        put(entry, "first_break_time", number_or_null(summary.first_break_time));
        put(entry, "broken_bonds", json_integer(summary.broken_bonds));
        put(entry, "fragments", json_integer(summary.fragments));
        put(entry, "retired_points", json_integer(summary.retired_points));
        put(entry, "stressless_points", json_integer(summary.stressless_points));
        json_array_append_new(list, entry);
    }
    return list;
}

/* Not from getrusage, whose figure includes the process that started this one. */
static json_t *peak_memory(void) {
    static const char KEY[] = "VmHWM:";
    FILE *status = fopen("/proc/self/status", "re");
    if (!status)
        return json_null();
    json_int_t bytes = 0;
    for (char line[256]; fgets(line, sizeof line, status);)
        if (strncmp(line, KEY, strlen(KEY)) == 0)
            bytes = 1024 * strtoll(line + strlen(KEY), NULL, 10);
    fclose(status);
    return json_integer(bytes);
}

static void put_costs(json_t *document, Costs costs) {
    json_t *phases = json_object();
    for (Phase phase = 0; phase < PHASE_COUNT; phase++)
        put(phases, phase_name(phase), seconds(costs.phases[phase]));
    put(document, "wall_seconds", seconds(costs.wall));
    put(document, "step_seconds", seconds(costs.stepping));
    put(document, "phases", phases);
    put(document, "output_seconds", seconds(costs.output));
    put(document, "checkpoint_seconds", seconds(costs.checkpoints));
    put(document, "peak_memory_bytes", peak_memory());
}

static const char *status_word(IpdStatus cause) {
    if (cause == IPD_OK)
        return "finished";
    return ipd_status_is_resumable(cause) ? "stopped" : "failed";
}

bool summary_write(const Run *run, const IpdError *ending, IpdError *error) {
    SimulationClock clock = run->sim ? simulation_clock(run->sim) : (SimulationClock){0};
    json_t *document = json_object();
    put(document, "status", json_string(status_word(ending->status)));
    put(document, "cause", json_string(ipd_status_name(ending->status)));
    put(document, "reason", message_text(*ending));
    put(document, "time", json_real(clock.time));
    put(document, "steps", json_integer(clock.step));
    put(document, "steps_taken", json_integer(clock.steps_taken));
    put(document, "cells", json_integer(run->job->estimate.cells));
    put(document, "points", json_integer(run->job->estimate.points));
    put(document, "bonds", json_integer(run->job->estimate.bonds));
    put(document, "threads", json_integer(run->compute.threads));
    put(document, "instruction_set", json_string(isa_name(run->compute.isa)));
    put(document, "blas_kernel", json_string(fluid_blas_kernel()));
    put(document, "version", json_string(IPD_VERSION));
    put_costs(document, run_costs(run));
    put(document, "warnings", describe_warnings(run));
    put(document, "bodies", describe_bodies(run));
    return document_save(&run->claim.folder, SUMMARY_FILE, document, DISK_DURABLE, error);
}
