/* It polls, so it holds none of the service's streams, and a restart of the service costs it
 * nothing but a few unanswered questions. */
#include "cli/follow.h"

#include <math.h>
#include <string.h>

#include "cli/progress_bar.h"
#include "util/clock.h"

static const double FIRST_PAUSE = 0.05, LONGEST_PAUSE = 1, PATIENCE_SECONDS = 300;

typedef struct {
    Remote *remote;
    json_int_t id;
    ProgressBar bar;
    char last_line[64];
    double silent_since; /* 0 while the service answers */
} Follower;

/* A log gets a line for each new state and each tenth of the run; a terminal gets the bar. */
static void show_progress(Follower *follower, const json_t *job) {
    const json_t *place = json_object_get(job, "queue_position");
    const json_t *eta = json_object_get(job, "eta_seconds");
    double progress = json_number_value(json_object_get(job, "progress"));
    char label[48], line[sizeof follower->last_line];
    if (json_is_integer(place))
        snprintf(label, sizeof label, "queued in place %lld", json_integer_value(place));
    else
        snprintf(label, sizeof label, "%s", member_text(job, "state"));

    progress_bar_draw(&follower->bar, progress, label,
                      json_is_number(eta) ? json_number_value(eta) : -1);
    snprintf(line, sizeof line, "%s, %.0f%%", label, 10 * floor(10 * progress));
    if (!follower->bar.on_terminal && strcmp(line, follower->last_line) != 0)
        fprintf(stderr, "Job %lld: %s\n", follower->id, line);
    memcpy(follower->last_line, line, sizeof line);
}

static bool has_ended(const json_t *job) {
    const char *state = member_text(job, "state");
    return strcmp(state, "finished") == 0 || strcmp(state, "failed") == 0 ||
           strcmp(state, "cancelled") == 0;
}

static ExitStatus report_end(const Follower *follower, const json_t *job) {
    const char *state = member_text(job, "state"), *error = member_text(job, "error");
    if (strcmp(state, "finished") == 0)
        return complain(EXIT_DONE, "job %lld finished. `ipd fetch %lld` gets its results.",
                        follower->id, follower->id);
    return complain(EXIT_FAILED, "job %lld %s%s%s", follower->id, state, *error ? ": " : ".",
                    error);
}

/* Whether a failed call may just be a restart, seen directly or through a proxy. */
static bool is_worth_waiting(Follower *follower, const Answer *answer) {
    if (answer->status != 0 && answer->status < 500)
        return false;
    if (follower->silent_since == 0) {
        follower->silent_since = steady_seconds();
        progress_bar_erase(&follower->bar);
        fputs("The service does not answer. Waiting for it to come back.\n", stderr);
    }
    return steady_seconds() - follower->silent_since < PATIENCE_SECONDS;
}

/* Returns whether to look again, and otherwise sets the status. */
static bool look(Follower *follower, ExitStatus *status) {
    char route[48];
    snprintf(route, sizeof route, "/jobs/%lld", follower->id);
    Answer answer;
    bool answered = remote_call(follower->remote, (Call){.route = route}, &answer);
    bool again = answered ? !has_ended(answer.json) : is_worth_waiting(follower, &answer);
    if (!again) {
        progress_bar_erase(&follower->bar);
        *status = answered ? report_end(follower, answer.json)
                           : remote_complain(follower->remote, &answer);
    } else if (answered) {
        follower->silent_since = 0;
        show_progress(follower, answer.json);
    }
    json_decref(answer.json);
    return again;
}

ExitStatus follow_job(Remote *remote, json_int_t id) {
    Follower follower = {.remote = remote, .id = id, .bar = progress_bar_start()};
    ExitStatus status = EXIT_FAILED;
    double pause = FIRST_PAUSE;
    while (look(&follower, &status)) {
        sleep_seconds(pause);
        pause = fmin(1.2 * pause, LONGEST_PAUSE);
    }
    return status;
}
