#include "studies/findings.h"

#include "util/exact_json.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_FINDINGS = 100 };

static bool spells(const char *step, size_t length, const char *name) {
    return name && strlen(name) == length && strncmp(step, name, length) == 0;
}

/* Whether a pointer such as /bodies/0/horizon lies at or below a path such as bodies.0 or
 * bodies.flap. If so, `*rest` is what it adds. */
static bool lies_below(const json_t *node, const char *pointer, const char *path,
                       const char **rest) {
    while (*path) {
        if (*pointer++ != '/')
            return false;
        size_t length = strcspn(path, "."), pointer_length = strcspn(pointer, "/");
        node = json_is_array(node) ? json_array_get(node, strtoul(pointer, NULL, 10))
                                   : json_object_getn(node, pointer, pointer_length);
        if (!(length == pointer_length && strncmp(path, pointer, length) == 0) &&
            !spells(path, length, json_string_value(json_object_get(node, "name"))))
            return false;
        pointer += pointer_length;
        path += length + (path[length] == '.');
    }
    *rest = pointer;
    return true;
}

/* The place in the request of what a pointer into a combination's spec finds. */
static json_t *request_pointer(const Plan *plan, size_t combination, const char *pointer) {
    json_t *place = json_sprintf("/spec%s", pointer), *list;
    const char *path;
    json_object_foreach((json_t *)plan->vary, path, list) {
        const char *rest = "";
        if (lies_below(plan->spec, pointer, path, &rest)) {
            json_decref(place);
            place = json_sprintf("/vary/%s/%zu%s", path, vary_index(plan->vary, combination, path),
                                 rest);
        }
    }
    return place;
}

/* `seen` maps each distinct finding, as text, to its entry. */
static void note(json_t *seen, const Plan *plan, size_t combination, json_t *finding) {
    const char *pointer = "", *detail = "";
    json_unpack(finding, "{ss ss}", "pointer", &pointer, "detail", &detail);
    json_t *entry = json_pack("{so ss}", "pointer", request_pointer(plan, combination, pointer),
                              "detail", detail);
    char *key = exact_json_text(entry);
    json_t *count = json_object_get(json_object_get(seen, key), "count");
    if (count) {
        json_integer_set(count, json_integer_value(count) + 1);
    } else if (json_object_size(seen) < MAX_FINDINGS) {
        json_object_set_new(entry, "count", json_integer(1));
        json_object_set_new(entry, "values", vary_values(plan->vary, combination));
        json_object_set(seen, key, entry);
    }
    free(key);
    json_decref(entry);
}

static void name_combination(json_t *entry, size_t total) {
    const char *detail = "";
    json_t *values = NULL;
    json_int_t count = 0;
    json_unpack(entry, "{ss so sI}", "detail", &detail, "values", &values, "count", &count);
    if (count > 1 && (size_t)count == total)
        return;
    Buffer text = {0};
    buffer_add_text(&text, "With ");
    values_describe(values, &text);
    if (count > 1)
        buffer_printf(&text, " (and %d more)", (int)count - 1);
    buffer_printf(&text, ": %s", detail);
    json_object_set_new(entry, "detail", json_from_text(text.data));
    buffer_free(&text);
}

void findings_gather(const Plan *plan, VerdictText kind, json_t *list) {
    json_t *seen = json_object(), *entry;
    for (size_t combination = 0; combination < plan->count; combination++) {
        json_t *found = exact_json_parse(plan->verdicts[combination].texts[kind]);
        for (size_t i = 0; i < json_array_size(found); i++)
            note(seen, plan, combination, json_array_get(found, i));
        json_decref(found);
    }
    const char *key;
    json_object_foreach(seen, key, entry) {
        name_combination(entry, plan->count);
        json_array_append(list, entry);
    }
    json_decref(seen);
}
