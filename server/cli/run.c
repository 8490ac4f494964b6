/* ipd run: one job into one folder. The service's workers are this same command. */
#include <signal.h>
#include <stdatomic.h>

#include "cli/commands.h"
#include "cli/progress_bar.h"
#include "cli/spec_source.h"

enum { MAX_THREADS = 1024 };

static atomic_bool stop_requested;

static void request_stop(int signal) {
    (void)signal;
    stop_requested = true;
}

/* SIGUSR1 is Slurm's warning of a time limit. A signal that is ignored stays so, for nohup. */
static void catch_signals(void) {
    struct sigaction stop = {.sa_handler = request_stop, .sa_flags = SA_RESTART}, hangup;
    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGTERM, &stop, NULL);
    sigaction(SIGUSR1, &stop, NULL);
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
        sigaction(SIGHUP, &stop, NULL);
    /* A closed log or a limit on file size must fail a write, not kill the run. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

static bool on_progress(void *bar, const IpdProgress *progress) {
    if (progress_bar_is_due(bar)) {
        char label[64];
        snprintf(label, sizeof label, "t = %.4g of %g", progress->time, progress->end);
        progress_bar_draw(bar, progress->time / progress->end, label, progress->eta_seconds);
    }
    return !stop_requested;
}

static void on_notice(void *bar, const char *line) {
    progress_bar_erase(bar);
    fprintf(stderr, "%s\n", line);
}

static ExitStatus read_options(const Arguments *arguments, IpdRunOptions *options) {
    long threads = 0;
    if (!arguments_integer(arguments, "threads", 1, MAX_THREADS, &threads) ||
        !arguments_positive(arguments, "checkpoint-every", &options->checkpoint_seconds))
        return EXIT_BAD_INPUT;
    options->threads = (int)threads;
    options->instruction_set = arguments_text(arguments, "isa", NULL);
    options->resume = arguments_has(arguments, "resume");
    options->overwrite = arguments_has(arguments, "force");
    if (options->resume && options->overwrite)
        return arguments_refuse(arguments,
                                "--resume keeps a run and --force replaces it: give one");
    if (!*arguments_text(arguments, "out", ""))
        return arguments_refuse(arguments, "--out DIR is missing: say where the results go");
    return EXIT_DONE;
}

static ExitStatus report_ending(const IpdError *ending, const char *folder) {
    ExitStatus exit = exit_status_of(ending->status);
    if (exit == EXIT_DONE)
        return complain(exit, "%s The results are in %s.", ending->message, folder);
    complain(exit, "%s", ending->message);
    if (exit == EXIT_RESUMABLE)
        complain(exit, "To go on, give the same command with --resume.");
    return exit;
}

static ExitStatus check_and_run(SpecSource *source, const char *folder, IpdRunOptions options) {
    catch_signals();
    IpdStatus status = spec_source_check(source);
    print_findings(stderr, IPD_FAULT, source->report);
    print_findings(stderr, IPD_WARNING, source->report);
    if (status != IPD_OK)
        return exit_status_of(status);

    ProgressBar bar = progress_bar_start();
    options.on_progress = on_progress;
    options.on_notice = on_notice;
    options.context = &bar;
    IpdError ending;
    ipd_run(source->spec, folder, &options, &ending);
    progress_bar_erase(&bar);
    return report_ending(&ending, folder);
}

static ExitStatus run(const Arguments *arguments) {
    IpdRunOptions options = {0};
    if (read_options(arguments, &options) != EXIT_DONE)
        return EXIT_BAD_INPUT;
    SpecSource source;
    ExitStatus exit = spec_source_open(&source, arguments);
    if (exit == EXIT_DONE)
        exit = check_and_run(&source, arguments_text(arguments, "out", NULL), options);
    spec_source_close(&source);
    return exit;
}

const Command RUN_COMMAND = {
    .name = "run",
    .usage = "SPEC --out DIR [OPTION]...",
    .summary = "Run a job, and write its results into a folder",
    .details = SPEC_HELP "\nCtrl-C or SIGTERM saves the run and exits with 3; --resume goes on.",
    .options =
        (const Option[]){
            {"out", "DIR", "the folder for the results"},
            {"threads", "N", "how many to use (default: as many as pay off)"},
            {"resume", NULL, "go on with the run in the folder"},
            {"force", NULL, "replace the run in the folder"},
            SPEC_OPTIONS,
            {"isa", "NAME", "avx512, avx2, baseline or plain (default: the best at hand)"},
            {"checkpoint-every", "SECONDS", "how often to save (default: every 10 to 50 s)"},
            {0},
        },
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
