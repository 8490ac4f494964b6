#include "jobs/checker_wire.h"

#include "util/disk.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* Slow checks may take only half of the helpers, so that quick ones always find one. */
enum { MAX_HELPERS = 16, MAX_SLOW = MAX_HELPERS / 2, SLOW_NICENESS = 10, POLL_MS = 100 };

/* Seconds. */
static const double SLOW_AFTER = 2, TIME_LIMIT = 120;

/* About what starting a helper costs, and so how long it is worth waiting for a busy one. */
static const long START_NANOSECONDS = 15000000, SECOND = 1000000000;

typedef struct {
    pid_t process;
    int socket;
    int answers;
    double idle_until;
} Helper;

struct Checker {
    Path program, uploads;
    char memory_limit[24];
    pthread_mutex_t mutex;
    pthread_cond_t freed;
    Helper idle[MAX_HELPERS]; /* the longest idle first */
    int idle_count, busy_count;
    atomic_int slow_count;
    atomic_bool interrupted;
};

Checker *checker_create(const char *program, const char *uploads, int64_t memory_limit) {
    Checker *checker = allocate(sizeof *checker);
    checker->program = path_of("%s", program);
    checker->uploads = path_of("%s", uploads);
    snprintf(checker->memory_limit, sizeof checker->memory_limit, "%" PRId64, memory_limit);
    pthread_mutex_init(&checker->mutex, NULL);
    pthread_cond_init(&checker->freed, NULL);
    return checker;
}

static bool start_helper(Checker *checker, Helper *helper, Failure *failure) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return failure_from_errno(failure, "start", "the spec checker");
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
    posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
    char *command[] = {checker->program.text, "checker", checker->uploads.text,
                       checker->memory_limit, NULL};
    /* The daemon's own build, which shares its wire format, even if an upgrade has replaced it. */
    int code = posix_spawn(&helper->process, "/proc/self/exe", &actions, NULL, command, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    helper->socket = ends[0];
    if (code == 0)
        return true;
    close(ends[0]);
    *helper = (Helper){0};
    errno = code;
    return failure_from_errno(failure, "start", "the spec checker");
}

static void end_helper(Helper *helper) {
    if (helper->process <= 0)
        return;
    kill(helper->process, SIGKILL);
    waitpid(helper->process, NULL, 0);
    close(helper->socket);
    *helper = (Helper){0};
}

/* Waits for a place. The helper's process is 0 if it has yet to be started. */
static Helper take_helper(Checker *checker) {
    pthread_mutex_lock(&checker->mutex);
    struct timespec patience;
    clock_gettime(CLOCK_REALTIME, &patience);
    patience.tv_sec += (patience.tv_nsec + START_NANOSECONDS) / SECOND;
    patience.tv_nsec = (patience.tv_nsec + START_NANOSECONDS) % SECOND;
    while (checker->idle_count == 0 && checker->busy_count > 0 &&
           pthread_cond_timedwait(&checker->freed, &checker->mutex, &patience) == 0)
        continue;
    while (checker->busy_count == MAX_HELPERS)
        pthread_cond_wait(&checker->freed, &checker->mutex);
    checker->busy_count++;
    Helper helper = checker->idle_count ? checker->idle[--checker->idle_count] : (Helper){0};
    pthread_mutex_unlock(&checker->mutex);
    return helper;
}

static void return_helper(Checker *checker, Helper helper) {
    pthread_mutex_lock(&checker->mutex);
    /* The more it has been used, the likelier it is to be wanted again. */
    helper.idle_until = steady_seconds() + fmin(0.4 + 0.05 * ++helper.answers, 60);
    if (helper.process)
        checker->idle[checker->idle_count++] = helper;
    checker->busy_count--;
    pthread_cond_signal(&checker->freed);
    pthread_mutex_unlock(&checker->mutex);
}

static bool send_question(const Helper *helper, const Question *question) {
    QuestionHead head = {question->setting_count, question->preview_points};
    bool sent = parcel_send(helper->socket, &head, sizeof head) &&
                parcel_send(helper->socket, question->text, question->size);
    for (size_t i = 0; sent && i < question->setting_count; i++)
        sent = parcel_send(helper->socket, question->settings[i], strlen(question->settings[i]));
    return sent;
}

static bool receive_answer(const Helper *helper, Verdict *verdict) {
    AnswerHead head;
    if (!parcel_receive_head(helper->socket, &head, sizeof head))
        return false;
    verdict->status = head.status;
    verdict->needs = head.needs;
    for (int i = 0; i < VERDICT_TEXTS; i++) {
        verdict->texts[i] = parcel_receive(helper->socket, NULL);
        if (!verdict->texts[i])
            return false;
    }
    return true;
}

static bool answers_within(Checker *checker, const Helper *helper, double seconds) {
    double deadline = steady_seconds() + seconds;
    struct pollfd answer = {.fd = helper->socket, .events = POLLIN};
    while (poll(&answer, 1, POLL_MS) <= 0)
        if (checker->interrupted || steady_seconds() > deadline)
            return false;
    return true;
}

static bool await_slow_answer(Checker *checker, const Helper *helper, Failure *failure) {
    bool admitted = ++checker->slow_count <= MAX_SLOW;
    setpriority(PRIO_PROCESS, helper->process, SLOW_NICENESS);
    bool answered = admitted && answers_within(checker, helper, TIME_LIMIT);
    checker->slow_count--;
    if (answered)
        return true;
    if (admitted && !checker->interrupted)
        return failure_set(
            failure, FAILURE_INVALID,
            "The spec is too large to check in %g seconds. Use fewer cells or points.", TIME_LIMIT);
    return failure_set(failure, FAILURE_BUSY,
                       "The service cannot check another large spec now. Try again shortly.");
}

/* Ends the helper unless it is fit for another question. */
static bool consult(Checker *checker, Helper *helper, const Question *question, Verdict *verdict,
                    Failure *failure) {
    if (!helper->process && !start_helper(checker, helper, failure))
        return false;
    failure_set(failure, FAILURE_INTERNAL,
                "The check of this spec crashed, or ran out of memory. Nothing was queued.");
    bool sent = send_question(helper, question);
    bool quick = sent && answers_within(checker, helper, SLOW_AFTER);
    bool ok = (quick || (sent && await_slow_answer(checker, helper, failure))) &&
              receive_answer(helper, verdict);
    if (!ok || !quick)
        end_helper(helper);
    return ok;
}

bool checker_ask(Checker *checker, const Question *question, Verdict *verdict, Failure *failure) {
    *verdict = (Verdict){0};
    Helper helper = take_helper(checker);
    bool reused = helper.process != 0;
    bool ok = consult(checker, &helper, question, verdict, failure);
    if (!ok && reused && failure->kind == FAILURE_INTERNAL) { /* it may have died while idle */
        verdict_free(verdict);
        ok = consult(checker, &helper, question, verdict, failure);
    }
    return_helper(checker, helper);
    return ok;
}

void verdict_free(Verdict *verdict) {
    for (int i = 0; i < VERDICT_TEXTS; i++)
        free(verdict->texts[i]);
    *verdict = (Verdict){0};
}

static bool end_oldest_idle(Checker *checker, double now) {
    Helper oldest = {0};
    pthread_mutex_lock(&checker->mutex);
    if (checker->idle_count && checker->idle[0].idle_until <= now) {
        oldest = checker->idle[0];
        memmove(checker->idle, checker->idle + 1, --checker->idle_count * sizeof(Helper));
    }
    pthread_mutex_unlock(&checker->mutex);
    bool found = oldest.process != 0;
    end_helper(&oldest);
    return found;
}

void checker_rest(Checker *checker) {
    while (end_oldest_idle(checker, steady_seconds()))
        continue;
}

void checker_interrupt(Checker *checker) {
    checker->interrupted = true;
}

void checker_destroy(Checker *checker) {
    while (checker && end_oldest_idle(checker, INFINITY))
        continue;
    free(checker);
}
