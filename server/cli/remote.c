#include "cli/remote.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "cli/libcurl.h"
#include "cli/progress_bar.h"
#include "cli/spec_source.h"
#include "cli/units.h"
#include "util/buffer.h"

enum { CONNECT_SECONDS = 15, SILENCE_SECONDS = 600, MAX_REPLY_BYTES = 64 << 20 };

struct Remote {
    CURL *curl;
    Buffer address;
    struct curl_slist *headers;
};

typedef struct {
    CURL *curl;
    const Call *call;
    Buffer reply;
    int sink_error;
    ProgressBar bar;
} Transfer;

/* ---- Opening ------------------------------------------------------------------------------- */

static const char *setting(const char *name, const char *fallback) {
    const char *value = getenv(name);
    return value && *value ? value : fallback;
}

static void set_address(Remote *remote, const char *server) {
    size_t length = strlen(server);
    while (length > 0 && server[length - 1] == '/')
        length--;
    buffer_printf(&remote->address, "%s%.*s", strstr(server, "://") ? "" : "http://", (int)length,
                  server);
}

/* A token that was pasted with a line end loses it here. */
static void add_token(Remote *remote, const char *token) {
    Buffer header = {0};
    buffer_printf(&header, "Authorization: Bearer %.*s", (int)strcspn(token, "\r\n"), token);
    remote->headers = libcurl.slist_append(remote->headers, header.data);
    buffer_free(&header);
}

/* Redirects are not followed, so the token goes nowhere but to the address that was given. */
static void configure(Remote *remote) {
    CURL *curl = remote->curl;
    remote->headers = libcurl.slist_append(NULL, "Content-Type: application/octet-stream");
    const char *token = setting("IPD_TOKEN", NULL), *bundle = setting("CURL_CA_BUNDLE", NULL);
    if (token)
        add_token(remote, token);
    if (bundle)
        libcurl.easy_setopt(curl, CURLOPT_CAINFO, bundle);
    libcurl.easy_setopt(curl, CURLOPT_HTTPHEADER, remote->headers);
    libcurl.easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
    libcurl.easy_setopt(curl, CURLOPT_USERAGENT, "ipd/" IPD_VERSION);
    libcurl.easy_setopt(curl, CURLOPT_ACCEPT_ENCODING, "gzip");
    libcurl.easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, (long)CONNECT_SECONDS);
    libcurl.easy_setopt(curl, CURLOPT_LOW_SPEED_LIMIT, 1L);
    libcurl.easy_setopt(curl, CURLOPT_LOW_SPEED_TIME, (long)SILENCE_SECONDS);
}

ExitStatus remote_with(const Arguments *arguments,
                       ExitStatus (*use)(Remote *remote, const Arguments *arguments)) {
    if (!libcurl_load())
        return EXIT_FAILED;
    Remote remote = {.curl = libcurl.easy_init()};
    if (!remote.curl)
        return complain(EXIT_FAILED, "libcurl cannot start.");
    set_address(&remote,
                arguments_text(arguments, "server", setting("IPD_SERVER", DEFAULT_SERVER)));
    configure(&remote);
    ExitStatus status = use(&remote, arguments);
    libcurl.easy_cleanup(remote.curl);
    libcurl.slist_free_all(remote.headers);
    buffer_free(&remote.address);
    return status;
}

const char *remote_address(const Remote *remote) {
    return remote->address.data;
}

/* ---- Calls --------------------------------------------------------------------------------- */

static long status_of(CURL *curl) {
    long status = 0;
    libcurl.easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &status);
    return status;
}

static bool is_success(long status) {
    return status / 100 == 2;
}

static size_t receive(char *data, size_t size, size_t count, void *context) {
    Transfer *transfer = context;
    size_t bytes = size * count;
    if (transfer->call->sink && is_success(status_of(transfer->curl))) {
        size_t written = fwrite(data, 1, bytes, transfer->call->sink);
        transfer->sink_error = written < bytes ? errno : 0;
        return written;
    }
    if (transfer->reply.size + bytes > MAX_REPLY_BYTES)
        return 0;
    buffer_add(&transfer->reply, data, bytes);
    return bytes;
}

static int show_transfer(void *context, curl_off_t down_total, curl_off_t down, curl_off_t up_total,
                         curl_off_t up) {
    Transfer *transfer = context;
    if (transfer->call->label && progress_bar_is_due(&transfer->bar)) {
        double done = (double)(up_total ? up : down);
        double total = (double)(up_total ? up_total : down_total);
        char label[128];
        snprintf(label, sizeof label, "%s %s", transfer->call->label, amount_of_bytes(done).text);
        progress_bar_draw(&transfer->bar, total > 0 ? done / total : -1, label, -1);
    }
    return 0;
}

static void set_body(CURL *curl, FILE *body) {
    if (!body) {
        libcurl.easy_setopt(curl, CURLOPT_HTTPGET, 1L);
        return;
    }
    fseeko(body, 0, SEEK_END);
    libcurl.easy_setopt(curl, CURLOPT_POST, 1L);
    libcurl.easy_setopt(curl, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)ftello(body));
    libcurl.easy_setopt(curl, CURLOPT_READDATA, body);
    fseeko(body, 0, SEEK_SET);
}

static CURLcode perform(const Remote *remote, Transfer *transfer) {
    CURL *curl = remote->curl;
    Buffer url = {0};
    buffer_printf(&url, "%s/api/v1%s", remote->address.data, transfer->call->route);
    libcurl.easy_setopt(curl, CURLOPT_URL, url.data);
    buffer_free(&url);
    set_body(curl, transfer->call->body);
    libcurl.easy_setopt(curl, CURLOPT_WRITEFUNCTION, receive);
    libcurl.easy_setopt(curl, CURLOPT_WRITEDATA, transfer);
    libcurl.easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, show_transfer);
    libcurl.easy_setopt(curl, CURLOPT_XFERINFODATA, transfer);
    libcurl.easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
    return libcurl.easy_perform(curl);
}

bool remote_call(Remote *remote, Call call, Answer *answer) {
    Transfer transfer = {.curl = remote->curl, .call = &call, .bar = progress_bar_start()};
    CURLcode result = perform(remote, &transfer);
    progress_bar_erase(&transfer.bar);

    *answer = (Answer){.status = result == CURLE_OK ? status_of(remote->curl) : 0};
    if (transfer.sink_error)
        snprintf(answer->trouble, sizeof answer->trouble, "cannot save its reply: %s",
                 strerror(transfer.sink_error));
    else
        snprintf(answer->trouble, sizeof answer->trouble, "%s", libcurl.easy_strerror(result));
    if (transfer.reply.size > 0)
        answer->json = json_loadb(transfer.reply.data, transfer.reply.size, 0, NULL);
    buffer_free(&transfer.reply);
    return is_success(answer->status) && (call.sink || json_is_object(answer->json));
}

ExitStatus remote_ask(Remote *remote, Call call, json_t **json) {
    Answer answer;
    ExitStatus status =
        remote_call(remote, call, &answer) ? EXIT_DONE : remote_complain(remote, &answer);
    if (status == EXIT_DONE && json)
        *json = answer.json;
    else
        json_decref(answer.json);
    return status;
}

/* ---- Words --------------------------------------------------------------------------------- */

size_t print_remote_findings(const json_t *findings, bool are_warnings) {
    for (size_t i = 0; i < json_array_size(findings); i++) {
        const json_t *entry = json_array_get(findings, i);
        IpdFinding finding = {member_text(entry, "pointer"), member_text(entry, "detail"), 0, 0};
        print_finding(stderr, are_warnings ? IPD_WARNING : IPD_FAULT, &finding);
    }
    return json_array_size(findings);
}

ExitStatus remote_complain(const Remote *remote, const Answer *answer) {
    const char *address = remote_address(remote), *detail = member_text(answer->json, "detail");
    long status = answer->status;
    if (status == 0)
        return complain(EXIT_FAILED, "%s: %s.", address, answer->trouble);
    if (print_remote_findings(json_object_get(answer->json, "errors"), false) > 0) {
        print_remote_findings(json_object_get(answer->json, "warnings"), true);
        return EXIT_BAD_INPUT;
    }
    if (status == 401)
        return complain(EXIT_FAILED, "%s answered 401: it needs a valid token in IPD_TOKEN.",
                        address);
    if (!*detail)
        return complain(EXIT_FAILED,
                        "%s answered %ld, but not as an ipd service would. Check --server or "
                        "IPD_SERVER.",
                        address, status);
    bool users_fault = status == 400 || status == 404 || status == 413 || status == 422;
    return complain(users_fault ? EXIT_BAD_INPUT : EXIT_FAILED, "%s", detail);
}
