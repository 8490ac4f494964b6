/* What is compiled into the program: the dashboard, the examples and the schemas. */
#include "assets.h"
#include "http/reply.h"
#include "http/routes.h"
#include "jobs/view.h"
#include "studies/vary.h"

#include <stdio.h>
#include <string.h>

#define EXAMPLES "schema/examples/"
#define STUDY_EXAMPLES "schema/studies/"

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

static void reply_example(Request *request, const char *folder) {
    const char *name = request->segment;
    reply_asset(request,
                path_of("%s%s%s", folder, name, ends_with(name, ".json") ? "" : ".json").text);
}

void handle_example(Request *request) {
    reply_example(request, EXAMPLES);
}

void handle_study_example(Request *request) {
    reply_example(request, STUDY_EXAMPLES);
}

/* What a list tells of an example beyond its names. */
typedef json_t *Describer(json_t *example);

static json_t *describe_spec(json_t *spec) {
    json_t *tags = NULL, *size = NULL;
    json_unpack(spec, "{s?o s{so}}", "tags", &tags, "domain", "size", &size);
    return json_pack("{so si}", "tags", json_incref(tags) ?: json_array(), "dimension",
                     (int)json_array_size(size));
}

static json_t *describe_study(json_t *study) {
    json_t *vary = json_object_get(study, "vary");
    return json_pack("{sO si}", "vary", vary, "count", (int)vary_count(vary));
}

static json_t *entry_for(const Asset *asset, const char *route, Describer *describe) {
    const char *file = strrchr(asset->name, '/') + 1, *title = "", *description = "";
    int length = (int)(strlen(file) - strlen(".json"));
    json_t *example = json_loadb(asset->data, asset->size, 0, NULL);
    json_unpack(example, "{s?s s?s}", "name", &title, "description", &description);
    json_t *entry = json_pack("{ss# ss ss so}", "name", file, length, "title", title, "description",
                              description, "url", json_sprintf("%s/%.*s", route, length, file));
    json_object_update_new(entry, describe(example));
    json_decref(example);
    return entry;
}

static void list_examples(Request *request, const char *folder, Describer *describe) {
    AssetList assets = asset_list(folder);
    json_t *examples = json_array();
    for (const Asset *asset = assets.items; asset < assets.items + assets.count; asset++)
        if (ends_with(asset->name, ".json") && !strchr(asset->name + strlen(folder), '/'))
            json_array_append_new(examples, entry_for(asset, request->route->pattern, describe));
    reply_json(request, MHD_HTTP_OK, json_pack("{so}", "examples", examples));
}

void handle_examples(Request *request) {
    list_examples(request, EXAMPLES, describe_spec);
}

void handle_study_examples(Request *request) {
    list_examples(request, STUDY_EXAMPLES, describe_study);
}
