/* The loop of a run: step, record what is due, publish what is settled, and save now and then.
 *
 * What is recorded depends on the steps alone. The clock on the wall decides only when it reaches
 * the disk, so it cannot change a byte of the results. */
#include "output/run.h"

#include <inttypes.h>
#include <stdarg.h>

#include "base/error.h"
#include "output/layout.h"
#include "output/recovery.h"
#include "output/schedule.h"
#include "output/summary.h"

static const double PUBLISH_SECONDS = 0.25;

/* Checkpoints are spaced to take this share of the time, but within these bounds in seconds. */
static const double CHECKPOINT_SHARE = 0.01, CHECKPOINT_SOONEST = 10, CHECKPOINT_LATEST = 50;

/* Times on clock_seconds. */
typedef struct {
    double began, time_then; /* when stepping began, and the simulation's time then */
    double next_publication, next_checkpoint;
} Pace;

Costs run_costs(const Run *run) {
    Costs costs = run->costs;
    costs.wall += clock_seconds() - run->started;
    for (Phase phase = 0; run->sim && phase < PHASE_COUNT; phase++)
        costs.phases[phase] += simulation_phases(run->sim)->seconds[phase];
    return costs;
}

void run_notice(const Run *run, const char *format, ...) {
    if (!run->options->on_notice)
        return;
    char line[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    run->options->on_notice(run->options->context, line);
}

/* ---- Output -------------------------------------------------------------------------------- */

static bool record(Run *run, bool row_due, bool frame_due, IpdError *error) {
    double start = clock_seconds();
    if (row_due) {
        double *row = series_add_row(run->series, simulation_clock(run->sim).step);
        if (!row)
            return error_set(error, IPD_NO_MEMORY, "Memory ran out while a row was recorded.");
        simulation_measure(run->sim, row);
    }
    bool recorded = !frame_due || frames_add(run->frames, run->sim, error);
    run->costs.output += clock_seconds() - start;
    return recorded;
}

static bool publish(Run *run, IpdError *error) {
    double start = clock_seconds();
    int64_t settled = simulation_clock(run->sim).settled_step;
    bool published =
        series_publish(run->series, settled, error) && frames_publish(run->frames, settled, error);
    if (series_was_rewritten(run->series))
        run_notice(run, "Rows after the checkpoint were damaged, or came from a machine that "
                        "rounds differently. They are being replaced.");
    summary_write_progress(run);
    run->costs.output += clock_seconds() - start;
    return published;
}

static double checkpoint_interval(const Run *run, double cost) {
    if (run->options->checkpoint_seconds > 0)
        return run->options->checkpoint_seconds;
    return fmin(fmax(cost / CHECKPOINT_SHARE, CHECKPOINT_SOONEST), CHECKPOINT_LATEST);
}

static bool save(Run *run, Pace *pace, IpdError *error) {
    if (!publish(run, error))
        return false;
    double start = clock_seconds();
    bool saved = recovery_save(run, error);
    double end = clock_seconds();
    run->costs.checkpoints += end - start;
    pace->next_checkpoint = end + checkpoint_interval(run, end - start);
    return saved;
}

/* For a run that will never go on, whether it finished or failed. */
static bool complete_output(Run *run, IpdError *error) {
    if (!publish(run, error))
        return false;
    double start = clock_seconds();
    bool complete = series_end(run->series, error) && series_sync(run->series, error) &&
                    frames_sync(run->frames, error) && frames_end(run->frames, error);
    run->costs.output += clock_seconds() - start;
    return complete;
}

/* ---- The loop ------------------------------------------------------------------------------ */

static bool advance(Run *run, IpdError *error) {
    const Spec *spec = &run->job->spec;
    SimulationClock before = simulation_clock(run->sim);
    double start = clock_seconds();
    StepOutcome outcome = simulation_step(run->sim, error);
    run->costs.stepping += clock_seconds() - start;
    SimulationClock after = simulation_clock(run->sim);

    if (outcome == STEP_TAKEN)
        return record(run, schedule_due(before, after, spec->end_time, spec->samples),
                      schedule_due(before, after, spec->end_time, spec->frames), error);
    series_drop_after(run->series, after.step);
    frames_drop_after(run->frames, after.step);
    if (outcome == STEP_WENT_BACK)
        run_notice(run, "%s", error->message);
    return outcome == STEP_WENT_BACK;
}

static void update_progress(Run *run, const Pace *pace, double now) {
    SimulationClock clock = simulation_clock(run->sim);
    double end = run->job->spec.end_time;
    double elapsed = now - pace->began, covered = clock.time - pace->time_then;
    bool known = clock.finished || (elapsed >= PUBLISH_SECONDS && covered > 0);
    double eta = covered > 0 ? elapsed * (end - clock.time) / covered : 0;
    run->progress = (IpdProgress){clock.time, end, clock.step, known ? eta : -1};
}

/* False, with the reason, if the caller or the time limit says that the run is to stop here. */
static bool may_go_on(const Run *run, double now, IpdError *why) {
    const IpdRunOptions *options = run->options;
    const IpdProgress *at = &run->progress;
    bool wanted = !options->on_progress || options->on_progress(options->context, at);
    double limit = run->job->spec.time_limit;
    if (simulation_clock(run->sim).finished)
        return true;
    if (!wanted)
        return error_set(why, IPD_STOPPED, "Stopped on request at step %" PRId64 ", t = %g of %g.",
                         at->steps, at->time, at->end);
    if (limit > 0 && now - run->started >= limit)
        return error_set(why, IPD_TIME_LIMIT,
                         "Stopped at step %" PRId64 ", t = %g of %g, by the time limit of %g s. "
                         "Resume the run, or raise resources.time_limit.",
                         at->steps, at->time, at->end, limit);
    return true;
}

static bool keep_pace(Run *run, Pace *pace, double now, IpdError *error) {
    if (now >= pace->next_checkpoint && !simulation_clock(run->sim).finished)
        return save(run, pace, error);
    if (now < pace->next_publication)
        return true;
    pace->next_publication = now + PUBLISH_SECONDS;
    return publish(run, error);
}

/* Steps until the run ends for any reason, and gives that reason. */
static void step_to_end(Run *run, IpdError *ending) {
    double now = clock_seconds();
    Pace pace = {.began = now,
                 .time_then = simulation_clock(run->sim).time,
                 .next_checkpoint = now + checkpoint_interval(run, 0)};
    update_progress(run, &pace, now);
    bool at_start = simulation_clock(run->sim).steps_taken == 0;
    if (!record(run, at_start, at_start && run->job->spec.frames > 0, ending) ||
        !publish(run, ending))
        return;

    while (!simulation_clock(run->sim).finished) {
        bool advanced = advance(run, ending);
        now = clock_seconds();
        update_progress(run, &pace, now);
        if (!advanced)
            return;
        if (!may_go_on(run, now, ending)) {
            save(run, &pace, ending);
            return;
        }
        if (!keep_pace(run, &pace, now, ending))
            return;
    }
    error_set(ending, IPD_OK, "Reached time.end = %g in %" PRId64 " steps.", run->progress.end,
              run->progress.steps);
}

/* ---- The beginning and the end ------------------------------------------------------------- */

static bool choose_compute(Run *run, IpdError *error) {
    const IpdRunOptions *options = run->options;
    int useful = run->job->estimate.threads, cores = cores_available();
    int threads = options->threads > 0 ? options->threads : useful < cores ? useful : cores;
    run->compute = (Compute){.threads = threads, .isa = isa_best()};

    const char *name = options->instruction_set;
    if (name && (!isa_from_name(name, &run->compute.isa) || run->compute.isa > isa_best()))
        return error_set(error, IPD_BAD_SPEC,
                         "\"%s\" is no instruction set of this processor. They are plain, "
                         "baseline, avx2 and avx512, and it goes up to %s.",
                         name, isa_name(isa_best()));
    return true;
}

static void notice_warnings(const Run *run) {
    IpdReport *report = run->sim ? ipd_report_create() : NULL;
    if (!report)
        return;
    simulation_warn(run->sim, report);
    for (size_t i = 0; i < ipd_report_count(report, IPD_WARNING); i++) {
        const IpdFinding *warning = ipd_report_finding(report, IPD_WARNING, i);
        run_notice(run, "warning: %s%s%s", warning->pointer, *warning->pointer ? ": " : "",
                   warning->detail);
    }
    ipd_report_destroy(report);
}

/* The checkpoints outlast the writing of the summary, so a failure here loses nothing. */
static void conclude(Run *run, IpdError *ending) {
    bool final = ending->status == IPD_OK || ending->status == IPD_UNSTABLE;
    if (final && run->sim)
        final = complete_output(run, ending);
    notice_warnings(run);
    IpdError trouble;
    bool summarized = summary_write(run, ending, &trouble);
    if (final && summarized)
        claim_tidy(&run->claim, &trouble);
    else if (final)
        *ending = trouble;
}

/* A run, and where to say why it ended. */
typedef struct {
    Run *run;
    IpdError *ending;
} Errand;

static void run_in_folder(void *errand) {
    Run *run = ((Errand *)errand)->run;
    IpdError *ending = ((Errand *)errand)->ending;
    if (run->claim.holds == HOLDS_FINISHED) {
        claim_tidy(&run->claim, ending);
        error_set(ending, IPD_OK, "The run had already finished.");
        return;
    }
    bool started = recovery_start(run, ending);
    if (!started && ending->status == IPD_BAD_FOLDER)
        return;
    if (claim_prepare(&run->claim, run->job, ending) && started)
        step_to_end(run, ending);
    /* A summary in a folder with no label would pass for a stranger's file, and bar a resume. */
    if (directory_has(&run->claim.folder, FORMAT_FILE))
        conclude(run, ending);
}

IpdStatus ipd_run(const IpdSpec *spec, const char *folder, const IpdRunOptions *options,
                  IpdError *error) {
    static const IpdRunOptions DEFAULTS;
    Run run = {.job = spec, .options = options ? options : &DEFAULTS, .started = clock_seconds()};
    if (!choose_compute(&run, error))
        return error->status;
    if (claim_take(&run.claim, folder, spec, run.options, error))
        with_team(run.compute.threads, run_in_folder, &(Errand){&run, error});
    recovery_free(&run);
    claim_release(&run.claim);
    return error->status;
}
