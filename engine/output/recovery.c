#include "output/recovery.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/error.h"
#include "output/checkpoint.h"
#include "output/layout.h"

static void show_state(void *owner, const StateVisitor *visitor) {
    Run *run = owner;
    series_visit_state(run->series, visitor);
    frames_visit_state(run->frames, visitor);
    simulation_visit_state(run->sim, visitor);
    state_visit(visitor, "costs", &run->costs, sizeof run->costs);
}

static CheckpointState state_of(Run *run) {
    return (CheckpointState){show_state, run, run->claim.fingerprint};
}

/* ---- Saving -------------------------------------------------------------------------------- */

#define NEXT_CHECKPOINT CHECKPOINT_FOLDER "/next.checkpoint"

static bool write_next(const Run *run, IpdError *error) {
    const Directory *folder = &run->claim.folder;
    FILE *file = directory_begin(folder, NEXT_CHECKPOINT, error);
    if (!file)
        return false;
    Run saved = *run;
    saved.costs = run_costs(run);
    CheckpointState state = state_of(&saved);
    checkpoint_write(file, &state);
    return directory_commit(folder, NEXT_CHECKPOINT, file, DISK_DURABLE, error);
}

/* What a checkpoint counts is durable before it is, and it is whole before an older one goes. */
bool recovery_save(Run *run, IpdError *error) {
    const Directory *folder = &run->claim.folder;
    return series_sync(run->series, error) && frames_sync(run->frames, error) &&
           directory_sync(folder, ".", error) && write_next(run, error) &&
           (!directory_has(folder, LATEST_CHECKPOINT) ||
            directory_rename(folder, LATEST_CHECKPOINT, PREVIOUS_CHECKPOINT, error)) &&
           directory_rename(folder, NEXT_CHECKPOINT, LATEST_CHECKPOINT, error) &&
           directory_sync(folder, CHECKPOINT_FOLDER, error);
}

/* ---- Starting ------------------------------------------------------------------------------ */

void recovery_free(Run *run) {
    frames_destroy(run->frames);
    series_destroy(run->series);
    if (run->sim)
        simulation_destroy(run->sim);
    run->frames = NULL;
    run->series = NULL;
    run->sim = NULL;
}

static Series *create_series(const Run *run) {
    const Simulation *sim = run->sim;
    size_t columns = simulation_column_count(sim);
    const char **names = calloc(columns, sizeof *names);
    if (!names)
        return NULL;
    for (size_t c = 0; c < columns; c++)
        names[c] = simulation_column_name(sim, c);
    Series *series =
        series_create(&run->claim.folder, names, columns, (size_t)run->job->spec.samples + 1);
    free(names);
    return series;
}

static bool start_afresh(Run *run, IpdError *error) {
    recovery_free(run);
    run->costs = (Costs){0};
    Compute stepping = run->compute;
    if (stepping.threads > run->job->thread_limit)
        stepping.threads = run->job->thread_limit;
    run->sim = simulation_create(run->job, stepping, error);
    if (!run->sim)
        return false;
    run->series = create_series(run);
    run->frames = frames_create(&run->claim.folder, run->job, run->compute.threads);
    return (run->series && run->frames) ||
           error_set(error, IPD_NO_MEMORY, "Memory ran out while the output was set up.");
}

static CheckpointVerdict load(Run *run, const char *name) {
    FILE *file = directory_read(&run->claim.folder, name);
    if (!file)
        return CHECKPOINT_DAMAGED;
    CheckpointState state = state_of(run);
    CheckpointVerdict verdict = checkpoint_read(file, &state);
    fclose(file);
    return verdict;
}

/* Restores the run from a checkpoint if it can, and otherwise leaves it at time 0. */
static bool try_checkpoint(Run *run, const char *name, bool *restored, IpdError *error) {
    static const char *const FLAWS[] = {
        [CHECKPOINT_LOADED] = "counts rows or frames that are now missing or damaged",
        [CHECKPOINT_DAMAGED] = "is damaged",
        [CHECKPOINT_FOREIGN] = "belongs to another job",
        [CHECKPOINT_MISFIT] = "does not fit this build",
    };
    const Directory *folder = &run->claim.folder;
    if (!directory_has(folder, name))
        return true;
    CheckpointVerdict verdict = load(run, name);
    if (verdict == CHECKPOINT_NEWER)
        return error_set(error, IPD_BAD_FOLDER,
                         "%s/%s was written by a newer version of ipd. Upgrade to resume this run.",
                         folder->path, name);
    *restored = verdict == CHECKPOINT_LOADED && series_is_intact(run->series) &&
                frames_are_intact(run->frames);
    if (*restored)
        return true;
    run_notice(run, "%s/%s %s, and is passed over.", folder->path, name, FLAWS[verdict]);
    bool touched = verdict == CHECKPOINT_LOADED || verdict == CHECKPOINT_MISFIT;
    return !touched || start_afresh(run, error);
}

static bool restore(Run *run, IpdError *error) {
    static const char *const NEWEST_FIRST[] = {LATEST_CHECKPOINT, PREVIOUS_CHECKPOINT};
    size_t unsound = 0;
    bool restored = false;
    for (; unsound < COUNT_OF(NEWEST_FIRST); unsound++) {
        if (!try_checkpoint(run, NEWEST_FIRST[unsound], &restored, error))
            return false;
        if (restored)
            break;
    }
    /* Left in place, an unsound checkpoint would push out the sound one at the next save. */
    for (size_t i = 0; i < unsound; i++)
        if (!directory_remove(&run->claim.folder, NEWEST_FIRST[i], error))
            return false;

    SimulationClock clock = simulation_clock(run->sim);
    if (restored)
        run_notice(run, "Resuming from step %" PRId64 ", at t = %g.", clock.step, clock.time);
    else
        run_notice(run, "Resuming from step 0: there is no checkpoint to go on from.");
    return true;
}

bool recovery_start(Run *run, IpdError *error) {
    return start_afresh(run, error) &&
           (run->claim.holds != HOLDS_UNFINISHED || restore(run, error));
}
