/* `ipd serve`: HTTP on its own threads, upkeep on one more, and the scheduler on this one. */
#include "cli/commands.h"

#include "assets.h"
#include "cli/serve_settings.h"
#include "http/listener.h"
#include "jobs/control.h"
#include "jobs/scheduler.h"
#include "jobs/upkeep.h"
#include "jobs/uploads.h"
#include "jobs/view.h"
#include "util/log.h"

#include <errno.h>
#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

#define DEMO_EXAMPLE "band-rupture"

static _Atomic(Service *) signalled_service;

static void on_signal(int number) {
    Service *service = signalled_service;
    if (!service)
        return;
    int code = errno;
    if (number != SIGCHLD)
        service->stopping = true;
    service_wake(service);
    errno = code;
}

static void catch_signals(Service *service) {
    signalled_service = service;
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART}, hangup;
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGCHLD, &action, NULL);
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) /* as by nohup */
        sigaction(SIGHUP, &action, NULL);
}

static void prepare_process(void) {
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    /* With a thread for each connection, glibc's many heaps would each keep their own peak. */
    mallopt(M_ARENA_MAX, 2);
    mallopt(M_MMAP_THRESHOLD, 256 << 10);
    /* A reply's working memory would otherwise go back to the kernel, to be faulted in again. */
    mallopt(M_TRIM_THRESHOLD, 2 << 20);
    /* Spares each child the start of a pool of threads that it never uses. */
    setenv("OPENBLAS_NUM_THREADS", "1", true);
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0) {
        files.rlim_cur = files.rlim_max;
        setrlimit(RLIMIT_NOFILE, &files);
    }
}

static void queue_demo(Service *service) {
    const Asset *example = asset_find("schema/examples/" DEMO_EXAMPLE ".json");
    Question question = {.text = example->data, .size = example->size};
    Verdict verdict;
    Failure failure = {.message = "It cannot run here."};
    int64_t id = 0;
    bool sound =
        checker_ask(service->checker, &question, &verdict, &failure) && verdict.status == IPD_OK;
    verdict.needs.threads = 1; /* leaves a core for the newcomer's own first job */
    if (!sound || !job_submit(service, LOCAL_OWNER, &verdict, &(Idempotency){0}, &id, &failure))
        log_line("the example was not queued: %s", failure.message);
    verdict_free(&verdict);
}

static void print_welcome(const char *address, bool has_tokens) {
    const char *curl = has_tokens ? "curl -H \"Authorization: Bearer $IPD_TOKEN\"" : "curl";
    printf("ipd " IPD_VERSION " is listening on http://%s\n\n"
           "Open that in a browser, or submit an example and watch it tear:\n\n"
           "  %s -s http://%s" API_ROOT "/examples/" DEMO_EXAMPLE " | %s -d @- http://%s" API_ROOT
           "/jobs\n"
           "  %s --compressed -N 'http://%s" API_ROOT "/jobs/1/series/damage?follow=true'\n\n"
           "Put the job's id in place of 1. Ctrl-C saves the running jobs and stops.\n",
           address, curl, address, curl, address, curl, address);
    fflush(stdout);
}

static ExitStatus serve_on(Service *service, Settings *settings, Endpoint *endpoint, bool demo) {
    Transaction *tx = store_read(service->store);
    bool has_tokens = store_has_tokens(tx), has_history = store_ever_had_jobs(tx);
    Failure failure;
    if (!store_end(tx, &failure))
        return complain(EXIT_FAILED, "%s", failure.message);
    if (!has_tokens && !endpoint_is_loopback(endpoint))
        return complain(
            EXIT_BAD_INPUT,
            "will not listen on %s, beyond loopback, with no token: anyone who can "
            "reach it could use it. Make one first: ipd token add NAME --admin --data %s",
            settings->listen, settings->service.data);
    settings->http.socket = endpoint_listen(endpoint, &failure);
    if (settings->http.socket < 0)
        return complain(EXIT_FAILED, "%s", failure.message);

    catch_signals(service);
    uploads_tidy(service);
    if (demo && !has_history)
        queue_demo(service);
    Http *http = http_start(service, &settings->http, &failure);
    if (!http)
        return complain(EXIT_FAILED, "%s", failure.message);
    print_welcome(endpoint_text(endpoint).text, has_tokens);

    pthread_t upkeep;
    bool started = pthread_create(&upkeep, NULL, upkeep_run, service) == 0;
    if (started) {
        scheduler_run(service);
        pthread_join(upkeep, NULL);
    }
    service->stopping = true;
    http_stop(http);
    log_line("stopped");
    return started ? EXIT_DONE : complain(EXIT_FAILED, "cannot start a thread.");
}

static ExitStatus serve_with(Settings *settings, const Arguments *arguments) {
    Endpoint endpoint;
    Failure failure;
    if (!endpoint_parse(settings->listen, &endpoint, &failure))
        return complain(EXIT_BAD_INPUT, "%s", failure.message);
    prepare_process();
    Runner *runner =
        settings->uses_slurm ? slurm_runner(&settings->slurm, &failure) : local_runner();
    if (!runner)
        return complain(EXIT_BAD_INPUT, "%s", failure.message);
    settings->service.runner = runner;
    Service *service = service_open(&settings->service, &failure);
    ExitStatus status =
        service ? serve_on(service, settings, &endpoint, arguments_has(arguments, "demo"))
                : complain(failure.kind == FAILURE_CONFLICT ? EXIT_BAD_INPUT : EXIT_FAILED, "%s",
                           failure.message);
    signalled_service = NULL;
    runner->close(runner); /* first, since a thread of its own may still be in on_signal */
    if (service)
        service_close(service);
    return status;
}

static ExitStatus serve(const Arguments *arguments) {
    return settings_run(arguments, serve_with);
}

const Command SERVE_COMMAND = {
    .name = "serve",
    .usage = "[--listen HOST:PORT] [--data DIR] [--cores N] [OPTION]...",
    .summary = "Run the service: a queue of jobs, its HTTP API and its dashboard",
    .details =
        "SIZE takes K, M, G or T, as powers of 1024. Until `ipd token add` has made a token,\n"
        "the service listens only on loopback. SIGTERM or Ctrl-C saves the running jobs,\n"
        "which go on at the next start.",
    .options =
        (const Option[]){
            {"listen", "HOST:PORT", "port 0 takes a free one (default: 127.0.0.1:8080)"},
            DATA_OPTIONS,
            {"cores", "N", "cores to share among jobs (default: all, or 256 under Slurm)"},
            {"memory", "SIZE", "memory to share among jobs (default: all)"},
            {"max-queued", "N", "queued and paused jobs for each owner (default: no limit)"},
            {"max-disk", "SIZE", "results and uploads for each owner (default: no limit)"},
            {"expire-frames", "DAYS", "remove frames this long after a job ends (default: never)"},
            {"checkpoint-every", "SECONDS", "how often workers save (default: their choice)"},
            {"runner", "NAME", "where jobs run: local or slurm (default: local)"},
            {"shared", "DIR", "keep results and uploads here, where Slurm's nodes see them"},
            {"partition", "NAME", "Slurm's partition (default: the cluster's)"},
            {"account", "NAME", "Slurm's account (default: the user's)"},
            {"max-minutes", "N", "the longest that one Slurm job lasts (default: 1440)"},
            {"poll-every", "SECONDS", "how often to ask Slurm about jobs (default: 2)"},
            {"max-connections", "N", "open connections (default: 1000)"},
            {"max-streams", "N", "live streams (default: 500)"},
            {"idle-timeout", "SECONDS", "close a silent connection after this (default: 60)"},
            {"demo", NULL, "queue the rupture example if there has never been a job"},
            {0},
        },
    .run = serve,
};
