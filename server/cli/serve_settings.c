#include "cli/serve_settings.h"

#include <ctype.h>
#include <math.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

/* What one service may hold in a cluster's queue at once, unless told otherwise. */
enum { SLURM_CORES = 256 };

typedef struct {
    bool (*parse)(const char *text, void *field);
    const char *wanted;
} Kind;

static bool parse_text(const char *text, void *field) {
    *(const char **)field = text;
    return *text != '\0';
}

static bool parse_whole(const char *text, long least, void *field) {
    char *end = NULL;
    long value = strtol(text, &end, 10);
    *(int *)field = (int)value;
    return end != text && *end == '\0' && value >= least && value <= 1000000;
}

static bool parse_positive(const char *text, void *field) {
    return parse_whole(text, 1, field);
}

static bool parse_limit(const char *text, void *field) {
    return parse_whole(text, 0, field);
}

static bool parse_duration(const char *text, void *field) {
    char *end = NULL;
    double value = *(double *)field = strtod(text, &end);
    return end != text && *end == '\0' && value >= 0 && value <= 1e6;
}

static bool parse_bytes(const char *text, void *field) {
    static const char PREFIXES[] = "KMGT";
    char *unit = NULL;
    double value = strtod(text, &unit);
    bool has_number = unit != text;
    unit += strspn(unit, " ");
    const char *prefix = *unit ? strchr(PREFIXES, toupper((unsigned char)*unit)) : NULL;
    if (prefix)
        value = ldexp(value, 10 * (int)(prefix - PREFIXES + 1));
    const char *rest = prefix ? unit + 1 : unit;
    bool ok = has_number && value >= 0 && value < 0x1p62 &&
              (!*rest || strcasecmp(rest, "B") == 0 || strcasecmp(rest, "iB") == 0);
    *(int64_t *)field = ok ? (int64_t)value : 0;
    return ok;
}

static bool parse_runner(const char *text, void *field) {
    *(bool *)field = strcmp(text, "slurm") == 0;
    return *(bool *)field || strcmp(text, "local") == 0;
}

static const Kind RUNNER = {parse_runner, "local or slurm"};
static const Kind TEXT = {parse_text, "some text"};
static const Kind POSITIVE = {parse_positive, "a whole number from 1 to a million"};
static const Kind LIMIT = {parse_limit, "a whole number up to a million, or 0 for no limit"};
static const Kind DAYS = {parse_duration, "a number of days, or 0 for never"};
static const Kind SECONDS = {parse_duration, "a number of seconds"};
static const Kind BYTES = {parse_bytes, "a size such as 500M or 64G"};

typedef struct {
    const char *name;
    const Kind *kind;
    size_t offset;
} Setting;

static const Setting SETTINGS[] = {
    {"listen", &TEXT, offsetof(Settings, listen)},
    {"data", &TEXT, offsetof(Settings, service.data)},
    {"cores", &POSITIVE, offsetof(Settings, service.resources.cores)},
    {"memory", &BYTES, offsetof(Settings, service.resources.memory_bytes)},
    {"max-queued", &LIMIT, offsetof(Settings, service.max_queued)},
    {"max-disk", &BYTES, offsetof(Settings, service.max_disk_bytes)},
    {"expire-frames", &DAYS, offsetof(Settings, service.frame_days)},
    {"checkpoint-every", &SECONDS, offsetof(Settings, service.checkpoint_seconds)},
    {"runner", &RUNNER, offsetof(Settings, uses_slurm)},
    {"shared", &TEXT, offsetof(Settings, service.shared)},
    {"partition", &TEXT, offsetof(Settings, slurm.partition)},
    {"account", &TEXT, offsetof(Settings, slurm.account)},
    {"max-minutes", &POSITIVE, offsetof(Settings, slurm.max_minutes)},
    {"poll-every", &SECONDS, offsetof(Settings, slurm.poll_seconds)},
    {"max-connections", &POSITIVE, offsetof(Settings, http.max_connections)},
    {"max-streams", &POSITIVE, offsetof(Settings, http.max_streams)},
    {"idle-timeout", &POSITIVE, offsetof(Settings, http.idle_seconds)},
};

/* `place` starts the message: "--", or a file and line. */
static bool set(Settings *settings, const char *place, const char *name, const char *text) {
    for (const Setting *setting = SETTINGS; setting < SETTINGS + COUNT_OF(SETTINGS); setting++) {
        if (strcmp(setting->name, name) != 0)
            continue;
        if (setting->kind->parse(text, (char *)settings + setting->offset))
            return true;
        complain(EXIT_BAD_INPUT, "%s%s is \"%s\", but must be %s.", place, name, text,
                 setting->kind->wanted);
        return false;
    }
    complain(EXIT_BAD_INPUT, "%sthere is no setting \"%s\". See `ipd serve --help`.", place, name);
    return false;
}

static char *trim(char *text) {
    for (size_t end = strlen(text); end > 0 && isspace((unsigned char)text[end - 1]);)
        text[--end] = '\0';
    text += strspn(text, " \t");
    size_t length = strlen(text);
    if (length < 2 || text[0] != '"' || text[length - 1] != '"')
        return text;
    text[length - 1] = '\0';
    return text + 1;
}

/* A # starts a comment unless it is inside a word. */
static void cut_comment(char *line) {
    for (char *mark = strchr(line, '#'); mark; mark = strchr(mark + 1, '#'))
        if (mark == line || isspace((unsigned char)mark[-1])) {
            *mark = '\0';
            return;
        }
}

static bool read_file(Settings *settings, const char *path) {
    static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF", NO_BREAK_SPACE[] = "\xC2\xA0";
    if (!disk_read_tail(path, MEBIBYTE, &settings->file)) {
        complain(EXIT_BAD_INPUT, "cannot read the settings file %s: %m.", path);
        return false;
    }
    char *rest = settings->file.data;
    if (memchr(rest, '\0', settings->file.size)) {
        complain(EXIT_BAD_INPUT, "%s is not UTF-8 text. Was it saved as UTF-16?", path);
        return false;
    }
    if (strncmp(rest, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
        rest += strlen(BYTE_ORDER_MARK);
    for (char *space = strstr(rest, NO_BREAK_SPACE); space; space = strstr(space, NO_BREAK_SPACE))
        memset(space, ' ', strlen(NO_BREAK_SPACE)); /* as pasted from a web page */
    const char *line_end = strchr(rest, '\n') ? "\n" : "\r";
    for (int number = 1; rest; number++) {
        char *value = strsep(&rest, line_end);
        cut_comment(value);
        const char *name = trim(strsep(&value, "="));
        Path place = path_of("%s, line %d: ", path, number);
        if (!value && *name) {
            complain(EXIT_BAD_INPUT, "%s\"%s\" should be NAME = VALUE.", place.text, name);
            return false;
        }
        if (value && !set(settings, place.text, name, trim(value)))
            return false;
    }
    return true;
}

static bool read_settings(Settings *settings, const Arguments *arguments) {
    IpdMachine machine = ipd_machine();
    *settings = (Settings){
        .listen = "127.0.0.1:8080",
        .slurm = {.max_minutes = 24 * 60, .poll_seconds = 2},
        .service = {.data = "data"},
        .http = {.max_connections = 1000, .max_streams = 500, .idle_seconds = 60},
    };
    const char *file = arguments_text(arguments, "config", NULL);
    bool ok = !file || read_file(settings, file);
    for (size_t i = 0; ok && i < COUNT_OF(SETTINGS); i++) {
        const char *text = arguments_text(arguments, SETTINGS[i].name, NULL);
        ok = !text || set(settings, "--", SETTINGS[i].name, text);
    }
    if (settings->service.resources.cores == 0)
        settings->service.resources.cores = settings->uses_slurm ? SLURM_CORES : machine.cores;
    if (settings->service.resources.memory_bytes == 0)
        settings->service.resources.memory_bytes = machine.memory_bytes;
    return ok;
}

ExitStatus settings_run(const Arguments *arguments, SettingsCommand *command) {
    Settings settings;
    ExitStatus status =
        read_settings(&settings, arguments) ? command(&settings, arguments) : EXIT_BAD_INPUT;
    buffer_free(&settings.file);
    return status;
}

Store *settings_open_store(const Settings *settings, bool create) {
    const char *data = settings->service.data;
    if (!disk_exists(path_join(data, STORE_FILE).text)) {
        if (!create || !disk_make_folder(data)) {
            complain(EXIT_FAILED,
                     "cannot find a service's data in %s: %m. Give --data or --config.", data);
            return NULL;
        }
        complain(EXIT_DONE, "starting a new data folder, %s.", data);
    }
    Failure failure;
    Store *store = store_open(data, STORE_AS_GUEST, &failure);
    if (!store)
        complain(EXIT_FAILED, "%s", failure.message);
    return store;
}
