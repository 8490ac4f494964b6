/* What is compiled into the program: the dashboard, the examples and the schemas. */
#include "assets.h"
#include "http/reply.h"
#include "http/routes.h"
#include "jobs/view.h"

#include <stdio.h>
#include <string.h>

#define EXAMPLES "schema/examples/"

static const char CONTENT_SECURITY_POLICY[] =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; "
    "font-src 'self'; connect-src 'self'; worker-src 'self'; manifest-src 'self'; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

typedef struct {
    const char *extension, *type;
    bool compressible;
} MediaType;

static const MediaType MEDIA_TYPES[] = {
    {".html", "text/html; charset=utf-8", true},
    {".js", "text/javascript; charset=utf-8", true},
    {".css", "text/css; charset=utf-8", true},
    {".json", JSON_TYPE, true},
    {".svg", "image/svg+xml", true},
    {".txt", "text/plain; charset=utf-8", true},
    {".png", "image/png", false},
    {".webp", "image/webp", false},
    {".woff2", "font/woff2", false},
    {"", "application/octet-stream", false},
};

static bool ends_with(const char *text, const char *suffix) {
    size_t length = strlen(text), suffix_length = strlen(suffix);
    return length >= suffix_length && strcmp(text + length - suffix_length, suffix) == 0;
}

/* A browser keeps its copy, but asks each time whether an upgrade has changed it. */
static void reply_asset(Request *request, const char *name) {
    const Asset *asset = asset_find(name);
    if (!asset) {
        reply_problem(request, MHD_HTTP_NOT_FOUND, "There is no %.200s.", request->path);
        return;
    }
    const MediaType *media = MEDIA_TYPES;
    while (!ends_with(name, media->extension))
        media++;
    Digest version = digest_of(asset->data, asset->size);
    if (strstr(request_header(request, MHD_HTTP_HEADER_IF_NONE_MATCH) ?: "", version.hex))
        reply_empty(request, MHD_HTTP_NOT_MODIFIED);
    else if (media->compressible)
        reply_bytes(request, MHD_HTTP_OK, media->type, asset->data, asset->size);
    else
        reply_with(request, MHD_HTTP_OK, media->type,
                   MHD_create_response_from_buffer(asset->size, (void *)asset->data,
                                                   MHD_RESPMEM_PERSISTENT));
    reply_header(request, MHD_HTTP_HEADER_ETAG, "W/\"%s\"", version.hex);
    reply_header(request, MHD_HTTP_HEADER_CACHE_CONTROL, "no-cache");
}

void handle_dashboard(Request *request) {
    const char *path = strcmp(request->path, "/") == 0 ? "/index.html" : request->path;
    reply_asset(request, path_of("web/%s", *path == '/' ? path + 1 : path).text);
    reply_header(request, "Content-Security-Policy", "%s", CONTENT_SECURITY_POLICY);
    reply_header(request, "Referrer-Policy", "same-origin");
}

void handle_schema(Request *request) {
    reply_asset(request, "schema/job.schema.json");
}

void handle_openapi(Request *request) {
    reply_asset(request, "schema/openapi.json");
}

void handle_example(Request *request) {
    const char *name = request->segment;
    reply_asset(request,
                path_of(EXAMPLES "%s%s", name, ends_with(name, ".json") ? "" : ".json").text);
}

static json_t *describe_example(const Asset *asset) {
    const char *file = asset->name + strlen(EXAMPLES), *title = "", *description = "";
    int length = (int)(strlen(file) - strlen(".json"));
    json_t *spec = json_loadb(asset->data, asset->size, 0, NULL), *tags = NULL, *size = NULL;
    json_unpack(spec, "{s?s s?s s?o s{so}}", "name", &title, "description", &description, "tags",
                &tags, "domain", "size", &size);
    json_t *entry = json_pack("{ss# ss ss so si so}", "name", file, length, "title", title,
                              "description", description, "tags", json_incref(tags) ?: json_array(),
                              "dimension", (int)json_array_size(size), "url",
                              json_sprintf(API_ROOT "/examples/%.*s", length, file));
    json_decref(spec);
    return entry;
}

void handle_examples(Request *request) {
    AssetList assets = asset_list(EXAMPLES);
    json_t *examples = json_array();
    for (const Asset *asset = assets.items; asset < assets.items + assets.count; asset++)
        if (ends_with(asset->name, ".json") && !strchr(asset->name + strlen(EXAMPLES), '/'))
            json_array_append_new(examples, describe_example(asset));
    reply_json(request, MHD_HTTP_OK, json_pack("{so}", "examples", examples));
}
