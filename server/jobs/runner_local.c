/* Workers as child processes.
 *
 * A worker inherits a lock on its folder that is taken before the fork, so there is no instant at
 * which it exists unseen. When the daemon dies, the kernel sends each worker SIGTERM. The next
 * daemon waits on the lock while the orphan saves, and then starts a new worker. */
#include "jobs/runner.h"

#include "ipd.h"
#include "util/disk.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* Requests go first when every core is busy. */
enum { WORKER_NICENESS = 5, EXIT_CANNOT_EXECUTE = 127 };

struct Worker {
    pid_t child; /* 0 for an orphan */
    Path folder;
};

/* The locked folder, or -1. */
static int lock_folder(const char *folder) {
    int lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (lock < 0 || flock(lock, LOCK_EX | LOCK_NB) == 0)
        return lock;
    close(lock);
    errno = EWOULDBLOCK;
    return -1;
}

/* Runs between fork and exec in a threaded program, so it makes only system calls. */
static _Noreturn void become_worker(const Launch *launch, pid_t daemon, int lock, int log) {
    static const int HANDLED[] = {SIGTERM, SIGINT, SIGHUP, SIGCHLD, SIGPIPE};
    for (size_t i = 0; i < COUNT_OF(HANDLED); i++)
        signal(HANDLED[i], SIG_DFL);
    setpgid(0, 0); /* Ctrl-C is for the daemon alone */
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() != daemon)
        _exit(EXIT_FAILURE);
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + WORKER_NICENESS);

    dup2(log, STDOUT_FILENO);
    dup2(log, STDERR_FILENO);
    close_range(STDERR_FILENO + 1, ~0U, CLOSE_RANGE_CLOEXEC);
    fcntl(lock, F_SETFD, 0);

    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    execv(launch->command[0], (char *const *)launch->command);
    static const char MESSAGE[] = "The service cannot execute ipd. Has it been moved?\n";
    disk_write_all(STDERR_FILENO, MESSAGE, sizeof MESSAGE - 1);
    _exit(EXIT_CANNOT_EXECUTE);
}

static pid_t fork_worker(const Launch *launch, int lock, int log) {
    /* The child must not run the daemon's handlers. */
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pid_t daemon = getpid(), child = fork();
    if (child == 0)
        become_worker(launch, daemon, lock, log);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return child;
}

static Worker *new_worker(pid_t child, const char *folder) {
    Worker *worker = allocate(sizeof *worker);
    *worker = (Worker){child, path_of("%s", folder)};
    return worker;
}

static Worker *start(Runner *runner, const Launch *launch, Failure *failure) {
    (void)runner;
    int lock = lock_folder(launch->folder);
    int log = lock < 0 ? -1 : open(launch->log, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    pid_t child = log < 0 ? -1 : fork_worker(launch, lock, log);
    if (child < 0)
        failure_from_errno(failure, "start", "a worker");
    if (log >= 0)
        close(log);
    if (lock >= 0)
        close(lock);
    return child < 0 ? NULL : new_worker(child, launch->folder);
}

static void send_signal(const Worker *worker, int number) {
    pid_t process = worker->child ? worker->child : (pid_t)ipd_folder_worker(worker->folder.text);
    if (process > 0)
        kill(process, number);
}

static Worker *attach(Runner *runner, const Job *job, const char *folder) {
    (void)runner, (void)job;
    Worker *orphan = new_worker(0, folder);
    send_signal(orphan, SIGCONT); /* a suspended one has yet to hear its SIGTERM */
    return orphan;
}

static WorkerReport poll_orphan(const Worker *orphan) {
    int lock = lock_folder(orphan->folder.text);
    if (lock < 0)
        return (WorkerReport){.phase = errno == ENOENT ? WORKER_ENDED : WORKER_RUNNING};
    flock(lock, LOCK_UN);
    close(lock);
    return (WorkerReport){.phase = WORKER_ENDED};
}

static WorkerReport poll_worker(Runner *runner, Worker *worker) {
    (void)runner;
    if (!worker->child)
        return poll_orphan(worker);
    int status = 0;
    if (waitpid(worker->child, &status, WNOHANG) == 0)
        return (WorkerReport){.phase = WORKER_RUNNING};
    return (WorkerReport){.phase = WORKER_ENDED,
                          .exit_status = WIFEXITED(status) ? WEXITSTATUS(status) : 0,
                          .signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0};
}

static void stop(Runner *runner, Worker *worker, bool force) {
    (void)runner;
    send_signal(worker, force ? SIGKILL : SIGTERM);
}

static void forget(Runner *runner, Worker *worker) {
    (void)runner;
    free(worker);
}

static void close_runner(Runner *runner) {
    free(runner);
}

Runner *local_runner(void) {
    Runner *runner = allocate(sizeof *runner);
    *runner = (Runner){.name = "local",
                       .thread_limit = INT_MAX,
                       .start = start,
                       .attach = attach,
                       .poll = poll_worker,
                       .stop = stop,
                       .forget = forget,
                       .close = close_runner};
    return runner;
}
