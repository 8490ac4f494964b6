#include "cli/spec_source.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Far above any spec, so that a wrong file or an endless pipe does not fill the memory. */
enum { MAX_TEXT_BYTES = 64 << 20 };

static bool read_all(FILE *file, SpecSource *source) {
    for (size_t room = 1 << 16; room <= MAX_TEXT_BYTES; room *= 2) {
        char *text = realloc(source->text, room);
        if (!text)
            return false;
        source->text = text;
        source->size += fread(text + source->size, 1, room - source->size, file);
        if (source->size < room)
            return !ferror(file);
    }
    errno = EFBIG;
    return false;
}

static ExitStatus read_text(SpecSource *source, const char *path) {
    bool piped = strcmp(path, "-") == 0;
    FILE *file = piped ? stdin : fopen(path, "re");
    ExitStatus status = EXIT_DONE;
    if (!file || !read_all(file, source))
        status = complain(EXIT_BAD_INPUT, "cannot read the spec %s: %s.", path, strerror(errno));
    if (file && !piped)
        fclose(file);

    const char *slash = strrchr(path, '/');
    int length = !slash || slash == path ? 1 : (int)(slash - path);
    snprintf(source->folder, sizeof source->folder, "%.*s", length, slash ? path : ".");
    return status;
}

ExitStatus spec_source_open(SpecSource *source, const Arguments *arguments) {
    *source = (SpecSource){.report = ipd_report_create()};
    if (!source->report)
        return complain(EXIT_FAILED, "out of memory");
    long memory = 0;
    if (!arguments_integer(arguments, "memory", 1, LONG_MAX, &memory))
        return EXIT_BAD_INPUT;
    IpdSpecOptions *options = &source->options;
    options->memory_limit = (size_t)memory;
    options->settings = arguments_list(arguments, "set", &options->setting_count);
    options->file_folder = arguments_text(arguments, "files", NULL);
    options->path_folder = options->file_folder ? NULL : source->folder;
    return read_text(source, arguments_operand(arguments, 0));
}

void spec_source_close(SpecSource *source) {
    ipd_spec_destroy(source->spec);
    ipd_report_destroy(source->report);
    free(source->text);
}

IpdStatus spec_source_check(SpecSource *source) {
    return ipd_spec_read(source->text, source->size, &source->options, source->report,
                         &source->spec);
}

void print_finding(FILE *stream, IpdSeverity severity, const IpdFinding *finding) {
    if (severity == IPD_WARNING)
        fputs("warning: ", stream);
    if (finding->line > 0)
        fprintf(stream, "line %d, column %d: ", finding->line, finding->column);
    else if (*finding->pointer)
        fprintf(stream, "%s: ", finding->pointer);
    fprintf(stream, "%s\n", finding->detail);
}

void print_findings(FILE *stream, IpdSeverity severity, const IpdReport *report) {
    for (size_t i = 0; i < ipd_report_count(report, severity); i++)
        print_finding(stream, severity, ipd_report_finding(report, severity, i));
}

ExitStatus exit_status_of(IpdStatus status) {
    if (status == IPD_OK)
        return EXIT_DONE;
    if (status == IPD_BAD_SYNTAX || status == IPD_BAD_SPEC || status == IPD_BAD_FOLDER)
        return EXIT_BAD_INPUT;
    return ipd_status_is_resumable(status) ? EXIT_RESUMABLE : EXIT_FAILED;
}
