#include "spec/settings.h"

#include <stdlib.h>
#include <string.h>

#include "spec/caps.h"
#include "spec/syntax.h"

typedef struct {
    const char *text; /* all of it, for messages */
    json_t *value;
    int depth;
} Setting;

static bool is_index(const char *step) {
    size_t digits = strspn(step, "0123456789");
    return digits > 0 && !step[digits];
}

/* A list's item is chosen by its number or by its name. SIZE_MAX if it has no such item. */
static size_t find_item(const json_t *list, const char *step) {
    if (is_index(step))
        return strtoul(step, NULL, 10);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *name = json_string_value(json_object_get(json_array_get(list, i), "name"));
        if (name && strcmp(name, step) == 0)
            return i;
    }
    return SIZE_MAX;
}

/* What a child must be so that the rest of the path can be followed: a new reference. */
static json_t *new_child(json_t *old, const char *rest, const Setting *setting) {
    if (!rest)
        return json_incref(setting->value);
    if (old && !json_is_null(old))
        return json_incref(old);
    return strspn(rest, "0123456789") == strcspn(rest, ".") ? json_array() : json_object();
}

static void set_below(const Node *node, char *path, Setting *setting) {
    const char *step = strsep(&path, ".");
    size_t count = json_array_size(node->value), index = find_item(node->value, step);
    if (!*step || ++setting->depth > MAX_NESTING) {
        fault(node, "the setting %s has a broken path. Write it as in bodies.0.horizon=3.015.",
              shown_text(setting->text).text);
    } else if (!json_is_object(node->value) && !json_is_array(node->value)) {
        fault(node, "the setting %s looks inside %s, which has no parts. Set the whole value.",
              shown_text(setting->text).text, shown(node->value).text);
    } else if (json_is_array(node->value) && index > count) {
        fault(node,
              "the setting %s names an item that is not there: this list has %zu. Items count "
              "from 0, and number %zu adds one.",
              shown_text(setting->text).text, count, count);
    } else {
        bool in_list = json_is_array(node->value);
        Node child = in_list ? node_item(node, index) : node_member(node, step);
        size_t faults = node->reader->faults;
        child.value = new_child(child.value, path, setting);
        if (path)
            set_below(&child, path, setting);
        if (node->reader->faults > faults)
            json_decref(child.value);
        else if (!in_list)
            json_object_set_new(node->value, step, child.value);
        else if (index == count)
            json_array_append_new(node->value, child.value);
        else
            json_array_set_new(node->value, index, child.value);
    }
}

/* JSON if it is JSON, and otherwise the text itself. */
static json_t *parse_value(const char *text) {
    json_t *value = NULL;
    IpdReport *ignored = ipd_report_create();
    if (ignored && text[0] && strchr("[{", text[0])) {
        if (syntax_parse(text, strlen(text), ignored, &value) != IPD_OK) {
            json_decref(value);
            value = NULL;
        }
    } else {
        value = json_loads(text, SYNTAX_FLAGS, NULL);
    }
    ipd_report_destroy(ignored);
    return value ? value : json_string(text);
}

void setting_apply(const Node *root, const char *setting) {
    const char *equals = strchr(setting, '=');
    json_t *as_utf8 = json_string(setting);
    if (!equals || !as_utf8) {
        fault(root, "the setting %s is not of the form PATH=VALUE, as in domain.cells=240.",
              shown_text(setting).text);
    } else {
        Setting parsed = {setting, parse_value(equals + 1), 0};
        char *path = strndup(setting, (size_t)(equals - setting));
        if (path && parsed.value)
            set_below(root, path, &parsed);
        else
            root->reader->arena->failed = true;
        free(path);
        json_decref(parsed.value);
    }
    json_decref(as_utf8);
}
