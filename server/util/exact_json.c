#include "util/exact_json.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

json_t *exact_json_parse(const char *text) {
    return text ? json_loads(text, JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL, NULL) : NULL;
}

static void add_real(Buffer *out, double value) {
    char text[32];
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            break;
    }
    buffer_add_text(out, text);
}

static void add_array(Buffer *out, const json_t *array) {
    buffer_add_text(out, "[");
    for (size_t i = 0; i < json_array_size(array); i++) {
        buffer_add_text(out, i ? "," : "");
        exact_json_add(out, json_array_get(array, i));
    }
    buffer_add_text(out, "]");
}

static void add_object(Buffer *out, const json_t *object) {
    const char *key, *separator = "";
    json_t *member;
    buffer_add_text(out, "{");
    json_object_foreach((json_t *)object, key, member) {
        json_t *name = json_string_nocheck(key);
        buffer_add_text(out, separator);
        buffer_add_json(out, name);
        buffer_add_text(out, ":");
        exact_json_add(out, member);
        json_decref(name);
        separator = ",";
    }
    buffer_add_text(out, "}");
}

void exact_json_add(Buffer *out, const json_t *value) {
    if (json_is_real(value))
        add_real(out, json_real_value(value));
    else if (json_is_array(value))
        add_array(out, value);
    else if (json_is_object(value))
        add_object(out, value);
    else
        buffer_add_json(out, value ?: json_null());
}

char *exact_json_text(const json_t *value) {
    Buffer text = {0};
    exact_json_add(&text, value);
    return text.data;
}
