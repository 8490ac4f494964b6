#include "util/process.h"

#include "util/clock.h"
#include "util/disk.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { EXIT_CANNOT_EXECUTE = 127 };

static const double LOOK_SECONDS = 0.005;

bool process_is_on_path(const char *name) {
    char *path = copy_text(getenv("PATH") ?: "/bin:/usr/bin");
    bool found = false;
    for (char *rest = path; rest && !found;)
        found = access(path_join(strsep(&rest, ":"), name).text, X_OK) == 0;
    free(path);
    return found;
}

/* Runs between fork and exec in a threaded program, so it takes no lock and no memory. */
static _Noreturn void become(const char *const *command, pid_t parent, int out, int err) {
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signal(SIGPIPE, SIG_DFL);
    dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
    dup2(out, STDOUT_FILENO);
    dup2(err, STDERR_FILENO);
    close_range(STDERR_FILENO + 1, ~0U, 0);
    if (getppid() == parent)
        execvp(command[0], (char *const *)command);
    _exit(EXIT_CANNOT_EXECUTE);
}

static int await_exit(pid_t child, double seconds, const atomic_bool *give_up) {
    double deadline = steady_seconds() + seconds;
    int status = 0;
    while (waitpid(child, &status, WNOHANG) == 0) {
        if (*give_up || steady_seconds() > deadline) {
            kill(-child, SIGKILL); /* with whatever it started */
            kill(child, SIGKILL);
        }
        sleep_seconds(LOOK_SECONDS);
    }
    bool ran = WIFEXITED(status) && WEXITSTATUS(status) != EXIT_CANNOT_EXECUTE;
    return ran ? WEXITSTATUS(status) : -1;
}

/* Closes the file. */
static Buffer content_of(int file) {
    enum { PIECE = 16 << 10 };
    Buffer content = {0};
    for (ssize_t size = 1; size > 0;) {
        size = pread(file, buffer_reserve(&content, PIECE), PIECE, (off_t)content.size);
        buffer_advance(&content, size > 0 ? (size_t)size : 0);
    }
    if (file >= 0)
        close(file);
    return content;
}

Printed process_run(const char *const *command, double seconds, const atomic_bool *give_up) {
    /* Unlike pipes, files in memory need no reader while the program runs. */
    int out = memfd_create("out", MFD_CLOEXEC), err = memfd_create("err", MFD_CLOEXEC);
    pid_t parent = getpid(), child = out < 0 || err < 0 ? -1 : fork();
    if (child == 0)
        become(command, parent, out, err);
    int status = child < 0 ? -1 : await_exit(child, seconds, give_up);
    return (Printed){status, content_of(out), content_of(err)};
}

void printed_free(Printed *printed) {
    buffer_free(&printed->out);
    buffer_free(&printed->err);
}
