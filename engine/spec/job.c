/* The whole check of a job: parse it, see that it fits, build its bodies, and estimate its cost.
 * Each stage does what it can with the parts that are sound, so that all faults come at once. */
#include "spec/job.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "geometry/shape.h"
#include "simulation/step_rule.h"
#include "spec/estimate.h"
#include "spec/forms.h"
#include "spec/parse.h"
#include "spec/room.h"

static const double SECONDS_A_DAY = 86400, DAYS_WORTH_A_WARNING = 30;

/* ---- Room --------------------------------------------------------------------------------- */

static bool check_inside(const Spec *spec, size_t body, IpdReport *report) {
    const Domain *domain = &spec->domain;
    double min[3] = {0}, max[3] = {0};
    if (!shape_bounds(&spec->bodies[body].shape, domain->dim, min, max) ||
        (domain_holds(domain, min) && domain_holds(domain, max)))
        return true;
    return report_fault(report, pointer_format("/bodies/%zu/shape", body),
                        "the body reaches from %s to %s, which is outside the box, %s. Move it, or "
                        "enlarge the domain.",
                        shown_vector(min, domain->dim).text, shown_vector(max, domain->dim).text,
                        domain_in_words(domain).text);
}

/* Judges by rough sizes, before anything large is allocated. */
static bool check_room(Reader *reader, double limit) {
    const Spec *spec = reader->spec;
    CloudSize sizes[MAX_BODIES] = {0};
    bool grid_fits = estimate_grid_memory(&spec->domain) <= limit;
    for (size_t b = 0; b < spec->body_count; b++)
        reader->sound_shape[b] = reader->sound_shape[b] && check_inside(spec, b, reader->report) &&
                                 grid_fits && cloud_estimate(spec, b, reader->report, &sizes[b]);
    return room_check(spec, sizes, limit, reader->report);
}

/* ---- Points ------------------------------------------------------------------------------- */

static bool is_within(const char *pointer, const char *ancestor) {
    size_t length = strlen(ancestor);
    return strncmp(pointer, ancestor, length) == 0 && (!pointer[length] || pointer[length] == '/');
}

/* A region that could not be read stands as an empty box, and earns no second finding for that. */
static bool is_echo(const IpdFinding *finding, const IpdReport *report, size_t parse_faults) {
    for (size_t i = 0; i < parse_faults && strstr(finding->pointer, "/region"); i++) {
        const char *earlier = ipd_report_finding(report, IPD_FAULT, i)->pointer;
        if (is_within(earlier, finding->pointer) || is_within(finding->pointer, earlier))
            return true;
    }
    return false;
}

/* A body whose regions have faults is built again without them, so that its probes get checked. */
static Cloud *build_for_probes(Spec *spec, size_t index) {
    Body *body = &spec->bodies[index];
    if (!spec->probe_count || body->constraint_count + body->load_count + body->zone_count == 0)
        return NULL;
    body->constraint_count = body->load_count = body->zone_count = 0;
    IpdReport *repeats = ipd_report_create();
    Cloud *cloud = repeats ? cloud_create(spec, index, repeats) : NULL;
    ipd_report_destroy(repeats);
    return cloud;
}

static void build_bodies(IpdSpec *job, const Reader *reader, IpdReport *findings) {
    for (size_t b = 0; b < job->spec.body_count; b++) {
        size_t faults = ipd_report_count(findings, IPD_FAULT);
        if (!reader->sound_shape[b] || faults == REPORT_LIMIT)
            continue;
        job->clouds[b] = cloud_create(&job->spec, b, findings);
        if (!job->clouds[b] && ipd_report_count(findings, IPD_FAULT) > faults)
            job->clouds[b] = build_for_probes(&job->spec, b);
    }
}

static bool is_built(const IpdSpec *job, int body) {
    if (body >= 0)
        return job->clouds[body];
    for (size_t b = 0; b < job->spec.body_count; b++)
        if (!job->clouds[b])
            return false;
    return true;
}

static void locate_probes(IpdSpec *job, const Reader *reader, IpdReport *findings) {
    for (size_t p = 0; p < job->spec.probe_count; p++) {
        const Probe *probe = &job->spec.probes[p];
        if (reader->sound_probe[p] && !probe->fluid && is_built(job, probe->body))
            probe_locate(&job->spec, job->clouds, p, &job->arena, findings, &job->probe_sites[p]);
    }
}

static void check_geometry(IpdSpec *job, const Reader *reader) {
    IpdReport *findings = ipd_report_create();
    job->clouds = ARENA_ARRAY(&job->arena, Cloud *, job->spec.body_count);
    job->probe_sites = ARENA_ARRAY(&job->arena, ProbeSite, job->spec.probe_count);
    job->arena.failed |= !findings;
    if (!job->arena.failed) {
        build_bodies(job, reader, findings);
        locate_probes(job, reader, findings);
        size_t parse_faults = ipd_report_count(reader->report, IPD_FAULT);
        for (IpdSeverity severity = IPD_FAULT; severity <= IPD_WARNING; severity++) {
            for (size_t i = 0; i < ipd_report_count(findings, severity); i++) {
                const IpdFinding *finding = ipd_report_finding(findings, severity, i);
                if (!is_echo(finding, reader->report, parse_faults))
                    report_add(reader->report, severity, finding);
            }
        }
    }
    ipd_report_destroy(findings);
}

/* ---- Cost --------------------------------------------------------------------------------- */

static void check_steps(const Spec *spec, const IpdEstimate *estimate, IpdReport *report) {
    double stable = step_stable(spec), steps = spec->end_time / estimate->step;
    double days = estimate->seconds / SECONDS_A_DAY;
    if (spec->fixed_step > stable)
        report_warning(report, pointer_format("/time/step"),
                       "%.9g is above the stable step, about %.3g, so the run may blow up. Leave "
                       "time.step out, and the engine will choose.",
                       spec->fixed_step, stable);
    const char *remedy = spec->fixed_step ? "Shorten the run, or leave time.step out."
                                          : "Shorten the run, or check the units: stiff bodies, "
                                            "fast sides and small cells all make the step small.";
    Pointer blamed = pointer_format(spec->fixed_step ? "/time/step" : "/time/end");
    if (!(steps <= MAX_STEPS))
        report_fault(report, blamed,
                     "a run to %.9g in steps of %.3g takes %.3g steps, and the limit is %g. %s",
                     spec->end_time, estimate->step, steps, MAX_STEPS, remedy);
    else if (days > DAYS_WORTH_A_WARNING * estimate->threads)
        report_warning(report, blamed,
                       "a run to %.9g in steps of %.3g takes %.3g steps, or about %.0f days on one "
                       "thread. %s",
                       spec->end_time, estimate->step, steps, days, remedy);
}

static void check_cost(IpdSpec *job, double limit, IpdReport *report) {
    CloudSize sizes[MAX_BODIES];
    for (size_t b = 0; b < job->spec.body_count; b++) {
        const Cloud *cloud = job->clouds[b];
        sizes[b] = (CloudSize){.points = (double)cloud->count,
                               .bonds = (double)cloud->first_bond[cloud->count] / 2,
                               .on_lattice = cloud->site[0]};
    }
    job->estimate = estimate_job(&job->spec, sizes);
    job->thread_limit = estimate_thread_limit(&job->spec, sizes);
    room_check(&job->spec, sizes, limit, report);
    check_steps(&job->spec, &job->estimate, report);
}

/* ---- The interface ------------------------------------------------------------------------ */

static IpdStatus check_job(IpdSpec *job, const char *text, size_t size,
                           const IpdSpecOptions *options) {
    IpdReport *report = job->warnings;
    Reader reader = {
        .options = options, .report = report, .arena = &job->arena, .spec = &job->spec};
    IpdStatus status = spec_parse(&reader, text, size, &job->json);
    if (status != IPD_OK && status != IPD_BAD_SPEC)
        return status;
    double limit = options->memory_limit ? (double)options->memory_limit : machine_memory();
    if (job->spec.domain.spacing > 0 && check_room(&reader, limit))
        check_geometry(job, &reader);
    if (ipd_report_count(report, IPD_FAULT))
        return IPD_BAD_SPEC;

    job->files = ARENA_ARRAY(&job->arena, const Shape *, reader.file_count);
    if (job->arena.failed || !is_built(job, -1))
        return IPD_NO_MEMORY;
    for (; job->file_count < reader.file_count; job->file_count++)
        job->files[job->file_count] = reader.files[job->file_count];
    check_cost(job, limit, report);
    job->estimate.seconds *= options->slowness > 0 ? options->slowness : 1;
    return ipd_report_count(report, IPD_FAULT) ? IPD_BAD_SPEC : IPD_OK;
}

IpdStatus ipd_spec_read(const char *text, size_t size, const IpdSpecOptions *options,
                        IpdReport *report, IpdSpec **spec) {
    IpdStatus status = IPD_NO_MEMORY;
    IpdSpec *job = calloc(1, sizeof *job);
    if (job && (job->warnings = ipd_report_create())) {
        status = check_job(job, text, size, options ? options : &(IpdSpecOptions){0});
        report_append(report, job->warnings);
    }
    if (status == IPD_NO_MEMORY)
        report_fault(report, pointer_format("%s", ""),
                     "memory ran out while the spec was checked.");
    if (status == IPD_OK)
        *spec = job;
    else
        ipd_spec_destroy(job);
    return status;
}

void ipd_spec_destroy(IpdSpec *spec) {
    if (!spec)
        return;
    for (size_t b = 0; spec->clouds && b < spec->spec.body_count; b++)
        if (spec->clouds[b])
            cloud_destroy(spec->clouds[b]);
    ipd_report_destroy(spec->warnings);
    arena_free(&spec->arena);
    free(spec);
}

const char *ipd_spec_json(const IpdSpec *spec) {
    return spec->json;
}

IpdEstimate ipd_spec_estimate(const IpdSpec *spec) {
    return spec->estimate;
}
