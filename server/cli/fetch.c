/* ipd fetch: downloads a job's folder as an archive, which gets its name only once it is whole. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/remote.h"
#include "util/disk.h"

static ExitStatus download(Remote *remote, const char *id, FILE *sink) {
    char route[64];
    snprintf(route, sizeof route, "/jobs/%s/archive", id);
    return remote_ask(remote, (Call){.route = route, .sink = sink, .label = "received"}, NULL);
}

static ExitStatus download_to(Remote *remote, const char *id, const char *path) {
    Path partial = path_of("%s.part", path);
    FILE *file = fopen(partial.text, "we");
    if (!file)
        return complain(EXIT_BAD_INPUT, "cannot create %s: %s.", path, strerror(errno));
    ExitStatus status = download(remote, id, file);
    bool closed = fclose(file) == 0;
    if (status == EXIT_DONE && (!closed || rename(partial.text, path) != 0))
        status = complain(EXIT_FAILED, "cannot write %s: %s.", path, strerror(errno));
    if (status == EXIT_DONE)
        puts(path);
    else
        unlink(partial.text);
    return status;
}

static Path choose_path(const char *out, const char *id) {
    struct stat status;
    Path name = path_of("job-%s.tar.gz", id);
    if (!out)
        return name;
    bool is_folder = stat(out, &status) == 0 && S_ISDIR(status.st_mode);
    return is_folder ? path_join(out, name.text) : path_of("%s", out);
}

static ExitStatus fetch_from(Remote *remote, const Arguments *arguments) {
    const char *id = arguments_operand(arguments, 0), *out = arguments_text(arguments, "out", NULL);
    size_t digits = strspn(id, "0123456789");
    if (digits == 0 || digits > 18 || id[digits])
        return arguments_refuse(arguments, "ID is \"%s\", but must be a job's number", id);
    if (out && strcmp(out, "-") == 0)
        return download(remote, id, stdout);
    Path path = choose_path(out, id);
    if (disk_exists(path.text) && !arguments_has(arguments, "force"))
        return complain(EXIT_BAD_INPUT, "%s exists. Replace it with --force, or give --out.",
                        path.text);
    return download_to(remote, id, path.text);
}

static ExitStatus fetch(const Arguments *arguments) {
    return remote_with(arguments, fetch_from);
}

const Command FETCH_COMMAND = {
    .name = "fetch",
    .usage = "ID [OPTION]...",
    .summary = "Download a job's folder from a service, as job-ID.tar.gz",
    .details = "To unpack it as it comes: ipd fetch ID --out - | tar xz\n" REMOTE_HELP,
    .options =
        (const Option[]){
            SERVER_OPTION,
            {"out", "PATH", "a file, a folder to put it in, or - for standard output"},
            {"force", NULL, "replace a file that is there"},
            {0},
        },
    .min_operands = 1,
    .max_operands = 1,
    .run = fetch,
};
