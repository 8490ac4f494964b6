#include "studies/vary.h"

#include "util/exact_json.h"

#include <stdlib.h>
#include <string.h>

enum { SHOWN_BYTES = 60 };

double vary_count(const json_t *vary) {
    double count = 1;
    const char *path;
    json_t *list;
    json_object_foreach((json_t *)vary, path, list) {
        count *= (double)json_array_size(list);
    }
    return count;
}

size_t vary_index(const json_t *vary, size_t combination, const char *path) {
    size_t stride = (size_t)vary_count(vary);
    const char *other;
    json_t *list;
    json_object_foreach((json_t *)vary, other, list) {
        stride /= json_array_size(list);
        if (strcmp(other, path) == 0)
            return combination / stride % json_array_size(list);
    }
    return 0;
}

json_t *vary_values(const json_t *vary, size_t combination) {
    json_t *values = json_object(), *list;
    const char *path;
    json_object_foreach((json_t *)vary, path, list) {
        json_object_set(values, path, json_array_get(list, vary_index(vary, combination, path)));
    }
    return values;
}

static void add_shortened(Buffer *out, const char *text) {
    size_t length = strnlen(text, SHOWN_BYTES);
    while ((text[length] & 0xC0) == 0x80) /* never cut within a UTF-8 character */
        length--;
    buffer_add(out, text, length);
    buffer_add_text(out, text[length] ? "..." : "");
}

void values_describe(const json_t *values, Buffer *out) {
    const char *path, *separator = "";
    json_t *value;
    json_object_foreach((json_t *)values, path, value) {
        char *text = exact_json_text(value);
        buffer_printf(out, "%s%s=", separator, path);
        add_shortened(out, text);
        free(text);
        separator = ", ";
    }
}
