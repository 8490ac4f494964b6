/* ipd submit: queues a job on a service. The service checks the spec, since it is the one that must
 * run it. All that happens here is that settings are applied and mesh files are sent ahead. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/commands.h"
#include "cli/follow.h"
#include "cli/spec_source.h"
#include "util/buffer.h"
#include "util/spec_json.h"

static FILE *open_mesh(const char *folder, const char *name) {
    Buffer path = {0};
    buffer_printf(&path, "%s/%s", *name == '/' ? "" : folder, name + (*name == '/'));
    struct stat status;
    bool is_special = stat(path.data, &status) == 0 && !S_ISREG(status.st_mode);
    FILE *file = is_special ? NULL : fopen(path.data, "re");
    if (!file)
        complain(EXIT_BAD_INPUT, "cannot read the mesh %s: %s.", path.data,
                 is_special ? "it is not a file" : strerror(errno));
    buffer_free(&path);
    return file;
}

/* Sends the file that a shape names by `path`, and makes the shape name it by `file`. */
static ExitStatus upload_mesh(Remote *remote, json_t *shape, const char *folder) {
    FILE *file = open_mesh(folder, member_text(shape, "path"));
    if (!file)
        return EXIT_BAD_INPUT;
    fprintf(stderr, "Uploading %s\n", member_text(shape, "path"));
    json_t *upload;
    ExitStatus status =
        remote_ask(remote, (Call){.route = "/files", .body = file, .label = "sent"}, &upload);
    fclose(file);
    if (status == EXIT_DONE) {
        json_object_set(shape, "file", json_object_get(upload, "id"));
        json_object_del(shape, "path");
        json_decref(upload);
    }
    return status;
}

static ExitStatus upload_meshes(Remote *remote, json_t *spec, const char *folder) {
    json_t *shapes = file_shapes_of(spec);
    ExitStatus status = EXIT_DONE;
    for (size_t i = 0; status == EXIT_DONE && i < json_array_size(shapes); i++)
        if (*member_text(json_array_get(shapes, i), "path"))
            status = upload_mesh(remote, json_array_get(shapes, i), folder);
    json_decref(shapes);
    return status;
}

static ExitStatus post_spec(Remote *remote, const json_t *spec, json_t **job) {
    char *text = json_dumps(spec, JSON_COMPACT | JSON_ENCODE_ANY);
    FILE *body = text ? fmemopen(text, strlen(text), "r") : NULL;
    ExitStatus status = body ? remote_ask(remote, (Call){.route = "/jobs", .body = body}, job)
                             : complain(EXIT_FAILED, "out of memory");
    if (body)
        fclose(body);
    free(text);
    return status;
}

static ExitStatus send_job(Remote *remote, const SpecSource *source, json_t **job) {
    char *text = ipd_json_amend(source->text, source->size, source->options.settings,
                                source->options.setting_count, source->report);
    json_t *spec = text ? json_loads(text, JSON_DECODE_ANY | JSON_ALLOW_NUL, NULL) : NULL;
    free(text);
    if (!spec) {
        print_findings(stderr, IPD_FAULT, source->report);
        return EXIT_BAD_INPUT;
    }
    ExitStatus status = upload_meshes(remote, spec, source->folder);
    if (status == EXIT_DONE)
        status = post_spec(remote, spec, job);
    json_decref(spec);
    return status;
}

static ExitStatus submit_to(Remote *remote, const Arguments *arguments) {
    SpecSource source;
    json_t *job = NULL;
    ExitStatus status = spec_source_open(&source, arguments);
    if (status == EXIT_DONE)
        status = send_job(remote, &source, &job);
    spec_source_close(&source);
    if (status != EXIT_DONE)
        return status;

    json_int_t id = json_integer_value(json_object_get(job, "id"));
    print_remote_findings(json_object_get(job, "warnings"), true);
    json_decref(job);
    fprintf(stderr, "Submitted job %lld to %s.\n", id, remote_address(remote));
    printf("%lld\n", id);
    fflush(stdout);
    return arguments_has(arguments, "follow") ? follow_job(remote, id) : EXIT_DONE;
}

static ExitStatus submit(const Arguments *arguments) {
    return remote_with(arguments, submit_to);
}

const Command SUBMIT_COMMAND = {
    .name = "submit",
    .usage = "SPEC [OPTION]...",
    .summary = "Queue a job on a service, with its mesh files, and print its id",
    .details = SPEC_HELP "\n" REMOTE_HELP,
    .options =
        (const Option[]){
            SERVER_OPTION,
            SET_OPTION,
            {"follow", NULL, "show its progress until it ends; Ctrl-C leaves it running"},
            {0},
        },
    .min_operands = 1,
    .max_operands = 1,
    .run = submit,
};
