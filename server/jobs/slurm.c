#include "jobs/slurm.h"

#include "jobs/folder.h"
#include "util/process.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

static const double COMMAND_SECONDS = 120;

/* The same for every job. The command comes as arguments, which the shell passes on unread, and
 * `exec` lets Slurm's signals reach the worker. */
static const char SCRIPT[] = "#!/bin/sh\nexec \"$@\"\n";

/* Slurm may send the warning of a time limit a minute early, which a short job cannot spare. It
 * saves on the SIGTERM that comes at the limit. */
#define WARNING_OPTION "--signal=B:USR1@60"
enum { SHORTEST_WARNED_MINUTES = 5 };

/* What sbatch says when the trouble lies with the cluster or the moment, and not with the job. */
static const char *const PASSING_TROUBLES[] = {
    "unable to contact", "timed out",       "zero bytes",   "connect",     "socket",
    "send failure",      "receive failure", "standby mode", "temporarily", "try again",
    "authentication",    "munge",           "MaxSubmit",
};

static const struct {
    const char *state;
    SlurmPhase phase;
} PHASES[] = {
    {"RUNNING", SLURM_RUNNING},
    {"SIGNALING", SLURM_RUNNING},
    {"COMPLETING", SLURM_COMPLETING},
    {"STAGE_OUT", SLURM_COMPLETING},
    {"COMPLETED", SLURM_COMPLETED},
    {"FAILED", SLURM_FAILED},
    {"CANCELLED", SLURM_CANCELLED},
    {"TIMEOUT", SLURM_TIMED_OUT},
    {"OUT_OF_MEMORY", SLURM_OUT_OF_MEMORY},
    {"NODE_FAIL", SLURM_LOST},
    {"BOOT_FAIL", SLURM_LOST},
    {"PREEMPTED", SLURM_LOST},
    {"DEADLINE", SLURM_LOST},
};

/* ---- Commands ----------------------------------------------------------------------------- */

typedef struct {
    char **words;
    size_t count;
} Words;

__attribute__((format(printf, 2, 3))) static void add(Words *command, const char *format, ...) {
    char word[2 * PATH_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(word, sizeof word, format, arguments);
    va_end(arguments);
    command->words = reallocate(command->words, (command->count + 2) * sizeof(char *));
    command->words[command->count++] = copy_text(word);
    command->words[command->count] = NULL;
}

static Words words_of(const char *const *words) {
    Words command = {0};
    do
        add(&command, "%s", *words);
    while (*++words);
    return command;
}

#define WORDS(...) words_of((const char *[]){__VA_ARGS__, NULL})

/* Frees the command. If it fails, `err` says why on one line. */
static Printed run(Slurm *slurm, Words command) {
    Printed printed =
        process_run((const char *const *)command.words, COMMAND_SECONDS, &slurm->give_up);
    Buffer *err = &printed.err;
    while (err->size > 0 && isspace((unsigned char)err->data[err->size - 1]))
        err->data[--err->size] = '\0';
    for (char *c = err->data; (c = strchr(c, '\n'));)
        *c = ' ';
    if (err->size == 0)
        buffer_printf(err, "%s gave no answer.", command.words[0]);
    for (size_t i = 0; i < command.count; i++)
        free(command.words[i]);
    free(command.words);
    return printed;
}

/* A person's own defaults would hide jobs from the service, or ask it questions. */
static void drop_defaults(const char *prefix) {
    for (size_t i = 0; environ[i]; i++)
        if (strncmp(environ[i], prefix, strlen(prefix)) == 0 && strchr(environ[i], '=')) {
            unsetenv(path_of("%.*s", (int)strcspn(environ[i], "="), environ[i]).text);
            i--; /* the rest have moved up */
        }
}

bool slurm_prepare(Failure *failure) {
    static const char *const ESSENTIAL[] = {"sbatch", "squeue", "scancel"};
    for (size_t i = 0; i < COUNT_OF(ESSENTIAL); i++)
        if (!process_is_on_path(ESSENTIAL[i]))
            return failure_set(failure, FAILURE_INVALID,
                               "--runner slurm needs %s, which is not on the PATH. Debian has it "
                               "in slurm-client.",
                               ESSENTIAL[i]);
    drop_defaults("SQUEUE_");
    drop_defaults("SCANCEL_");
    drop_defaults("SINFO_");
    drop_defaults("SBATCH_WAIT");
    return true;
}

/* ---- sinfo -------------------------------------------------------------------------------- */

/* From [[DAYS-]HOURS:]MINUTES:SECONDS; 0 for anything else, such as "infinite". */
static int minutes_in(const char *text) {
    long total = 0;
    for (char *end = NULL; isdigit((unsigned char)*text); text = end + 1) {
        long part = strtol(text, &end, 10);
        if (*end != '-' && *end != ':')
            return (int)(total / 60);
        total = (total + part) * (*end == '-' ? 24 : 60);
    }
    return 0;
}

SlurmLimits slurm_limits(Slurm *slurm) {
    Words command = WORDS("sinfo", "--noheader", "--exact", "--format=%P %c %l");
    if (slurm->partition)
        add(&command, "--partition=%s", slurm->partition);
    Printed printed = run(slurm, command);
    SlurmLimits limits = {0};
    for (char *rest = printed.out.data; rest;) {
        char *line = strsep(&rest, "\n");
        const char *partition = strsep(&line, " "), *cores = strsep(&line, " ");
        if (!line || !(slurm->partition || strchr(partition, '*')))
            continue;
        int minutes = minutes_in(line);
        limits.cores = MAX(limits.cores, (int)strtol(cores, NULL, 10));
        if (minutes > 0 && (limits.minutes == 0 || minutes < limits.minutes))
            limits.minutes = minutes;
    }
    printed_free(&printed);
    return limits;
}

/* ---- sbatch ------------------------------------------------------------------------------- */

/* In this option's value, % starts a pattern. */
static void add_output(Words *command, const char *path) {
    Buffer literal = {0};
    for (const char *c = path; *c; c++)
        buffer_add(&literal, *c == '%' ? "%%" : c, *c == '%' ? 2 : 1);
    add(command, "--output=%s", literal.data);
    buffer_free(&literal);
}

static Words sbatch_for(const Slurm *slurm, const SlurmRequest *request, const char *script) {
    /* Of two jobs with one name, a singleton waits for the other to end. */
    Words command = WORDS("sbatch", "--parsable", "--nodes=1", "--ntasks=1", "--requeue",
                          "--open-mode=append", "--dependency=singleton");
    add(&command, "--job-name=%s", request->name);
    add(&command, "--cpus-per-task=%d", request->cores);
    add(&command, "--mem=%" PRId64 "M", howmany(request->memory_bytes, MEBIBYTE));
    add(&command, "--time=%d", request->minutes);
    if (request->minutes >= SHORTEST_WARNED_MINUTES)
        add(&command, WARNING_OPTION);
    if (slurm->partition)
        add(&command, "--partition=%s", slurm->partition);
    if (slurm->account)
        add(&command, "--account=%s", slurm->account);
    add(&command, "--chdir=%s", request->folder);
    add_output(&command, request->log);
    add(&command, "%s", script);
    for (char *const *word = request->command; *word; word++)
        add(&command, "%s", *word);
    return command;
}

static bool may_pass(const Printed *printed) {
    for (size_t i = 0; i < COUNT_OF(PASSING_TROUBLES); i++)
        if (strcasestr(printed->err.data, PASSING_TROUBLES[i]))
            return true;
    return printed->status <= 0;
}

/* The last line is ID or ID;CLUSTER. A site's wrapper may print others before it. */
static int64_t id_in(char *output) {
    int64_t id = 0;
    while (output)
        id = strtoll(strsep(&output, "\n"), NULL, 10) ?: id;
    return id;
}

int64_t slurm_submit(Slurm *slurm, const SlurmRequest *request, Failure *failure) {
    Path script = path_join(request->folder, SLURM_SCRIPT_FILE);
    if (!disk_replace(script.text, SCRIPT, strlen(SCRIPT)))
        return failure_set(failure, FAILURE_BUSY, "Cannot write in the job's folder: %m.");
    Printed printed = run(slurm, sbatch_for(slurm, request, script.text));
    int64_t id = printed.status == 0 ? id_in(printed.out.data) : 0;
    if (id <= 0 && may_pass(&printed))
        failure_set(failure, FAILURE_BUSY, "Waiting for Slurm: %s", printed.err.data);
    else if (id <= 0)
        failure_set(failure, FAILURE_INVALID, "Slurm refused the job: %s", printed.err.data);
    printed_free(&printed);
    return MAX(id, 0);
}

/* ---- squeue, scontrol and scancel --------------------------------------------------------- */

/* A state that is not known here may be new, so it is never taken for an end. */
static SlurmPhase phase_of(const char *state) {
    for (size_t i = 0; i < COUNT_OF(PHASES); i++)
        if (strcmp(state, PHASES[i].state) == 0)
            return PHASES[i].phase;
    return SLURM_WAITING;
}

static bool read_job(char *line, SlurmJob *job) {
    job->id = strtoll(strsep(&line, "|"), NULL, 10);
    snprintf(job->state, sizeof job->state, "%s", strsep(&line, "|") ?: "");
    snprintf(job->name, sizeof job->name, "%s", strsep(&line, "|") ?: "");
    snprintf(job->reason, sizeof job->reason, "%s", line ?: "");
    job->phase = phase_of(job->state);
    return job->id > 0;
}

bool slurm_list(Slurm *slurm, SlurmQueue *queue, Failure *failure) {
    Printed printed = run(slurm, WORDS("squeue", "--noheader", "--me", "--all", "--states=all",
                                       "--format=%i|%T|%j|%r"));
    bool ok = printed.status == 0 ||
              failure_set(failure, FAILURE_BUSY, "Waiting for Slurm: %s", printed.err.data);
    Buffer jobs = {0};
    for (char *rest = printed.out.data; ok && rest;) {
        SlurmJob job = {0};
        if (read_job(strsep(&rest, "\n"), &job))
            buffer_add(&jobs, &job, sizeof job);
    }
    *queue = (SlurmQueue){(void *)jobs.data, jobs.size / sizeof(SlurmJob)};
    printed_free(&printed);
    return ok;
}

void slurm_exit_of(Slurm *slurm, int64_t id, int *exit_status, int *signal) {
    static const char FIELD[] = " ExitCode=";
    Words command = WORDS("scontrol", "--oneliner", "show", "job");
    add(&command, "%" PRId64, id);
    Printed printed = run(slurm, command);
    char *field = strstr(printed.out.data, FIELD);
    int status = field ? (int)strtol(field + strlen(FIELD), &field, 10) : 0;
    int number = field && *field == ':' ? (int)strtol(field + 1, NULL, 10) : 0;
    if (status || number) {
        *exit_status = status;
        *signal = number;
    }
    printed_free(&printed);
}

void slurm_cancel(Slurm *slurm, const int64_t *ids, size_t count) {
    Words command = WORDS("scancel");
    for (size_t i = 0; i < count; i++)
        add(&command, "%" PRId64, ids[i]);
    Printed printed = run(slurm, command);
    printed_free(&printed);
}
