#include "util/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *reallocate(void *block, size_t size) {
    void *moved = realloc(block, size ? size : 1);
    if (!moved) {
        fputs("ipd: out of memory\n", stderr);
        abort();
    }
    return moved;
}

void *allocate(size_t size) {
    return memset(reallocate(NULL, size), 0, size);
}

char *copy_text(const char *text) {
    size_t size = strlen(text) + 1;
    return memcpy(reallocate(NULL, size), text, size);
}

char *buffer_reserve(Buffer *buffer, size_t size) {
    size_t needed = buffer->size + size + 1;
    if (!buffer->data || needed > buffer->capacity) {
        buffer->capacity = needed + buffer->size / 2 + 256;
        buffer->data = reallocate(buffer->data, buffer->capacity);
    }
    return buffer->data + buffer->size;
}

void buffer_advance(Buffer *buffer, size_t size) {
    buffer->size += size;
    buffer->data[buffer->size] = '\0';
}

void buffer_add(Buffer *buffer, const void *data, size_t size) {
    char *room = buffer_reserve(buffer, size);
    if (size > 0)
        memcpy(room, data, size);
    buffer_advance(buffer, size);
}

void buffer_add_text(Buffer *buffer, const char *text) {
    buffer_add(buffer, text, strlen(text));
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    va_list arguments, again;
    va_start(arguments, format);
    va_copy(again, arguments);
    size_t size = vsnprintf(NULL, 0, format, arguments);
    vsnprintf(buffer_reserve(buffer, size), size + 1, format, again);
    buffer_advance(buffer, size);
    va_end(again);
    va_end(arguments);
}

static int add_dumped(const char *text, size_t size, void *buffer) {
    buffer_add(buffer, text, size);
    return 0;
}

void buffer_add_json(Buffer *buffer, const json_t *value) {
    /* At 15 digits, 0.1 prints as 0.1. Specs, whose every bit counts, are passed on as text. */
    json_dump_callback(value, add_dumped, buffer,
                       JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(15));
}

void buffer_add_member(Buffer *buffer, const char *key, const char *json) {
    buffer->size--;
    buffer_printf(buffer, ",\"%s\":", key);
    buffer_add_text(buffer, json);
    buffer_add_text(buffer, "}");
}

void buffer_free(Buffer *buffer) {
    free(buffer->data);
    *buffer = (Buffer){0};
}

json_t *json_from_text(const char *text) {
    json_t *string = json_string(text);
    if (string)
        return string;
    char *ascii = copy_text(text);
    for (char *c = ascii; *c; c++)
        if (*c & 0x80)
            *c = '?';
    string = json_string(ascii);
    free(ascii);
    return string;
}

const char *member_text(const json_t *object, const char *key) {
    return json_string_value(json_object_get(object, key)) ?: "";
}
