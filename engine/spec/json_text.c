#include "spec/json_text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"

enum { INDENT = 2, ONE_LINE = -1 };

static void write_number(FILE *out, double number) {
    char text[NUMBER_TEXT];
    fwrite(text, 1, number_format(text, number), out);
}

static void write_key(FILE *out, const char *key) {
    json_t *string = json_string(key);
    json_dumpf(string, out, JSON_ENCODE_ANY);
    json_decref(string);
    fputs(": ", out);
}

static bool is_plain(const json_t *value) {
    return !json_is_array(value) && !json_is_object(value);
}

static bool is_plain_list(const json_t *list) {
    for (size_t i = 0; i < json_array_size(list); i++)
        if (!is_plain(json_array_get(list, i)))
            return false;
    return true;
}

static int deeper(int depth) {
    return depth == ONE_LINE ? ONE_LINE : depth + 1;
}

static void begin_entry(FILE *out, size_t index, int depth) {
    if (depth == ONE_LINE)
        fputs(index ? ", " : "", out);
    else
        fprintf(out, "%s\n%*s", index ? "," : "", INDENT * (depth + 1), "");
}

static void end_entries(FILE *out, size_t count, int depth, char bracket) {
    if (count && depth != ONE_LINE)
        fprintf(out, "\n%*s", INDENT * depth, "");
    fputc(bracket, out);
}

static void write_value(FILE *out, const json_t *value, int depth);

static void write_list(FILE *out, const json_t *list, int depth) {
    if (depth != ONE_LINE && is_plain_list(list))
        depth = ONE_LINE;
    fputc('[', out);
    for (size_t i = 0; i < json_array_size(list) && !ferror(out); i++) {
        begin_entry(out, i, depth);
        write_value(out, json_array_get(list, i), deeper(depth));
    }
    end_entries(out, json_array_size(list), depth, ']');
}

static void write_object(FILE *out, const json_t *object, int depth) {
    size_t count = 0;
    const char *key;
    json_t *member;
    fputc('{', out);
    json_object_foreach((json_t *)object, key, member) {
        if (ferror(out))
            return;
        begin_entry(out, count++, depth);
        write_key(out, key);
        write_value(out, member, deeper(depth));
    }
    end_entries(out, count, depth, '}');
}

static void write_value(FILE *out, const json_t *value, int depth) {
    if (json_is_array(value))
        write_list(out, value, depth);
    else if (json_is_object(value))
        write_object(out, value, depth);
    else if (json_is_real(value))
        write_number(out, json_real_value(value));
    else
        json_dumpf(value ? value : json_null(), out, JSON_ENCODE_ANY);
}

char *json_text(const json_t *value) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return NULL;
    write_value(out, value, 0);
    fputc('\n', out);
    bool failed = ferror(out);
    if (fclose(out) == 0 && !failed)
        return text;
    free(text);
    return NULL;
}

bool json_text_start(const json_t *value, char *buffer, size_t size) {
    memset(buffer, 0, size);
    FILE *out = fmemopen(buffer, size, "w");
    if (!out)
        return false;
    setvbuf(out, NULL, _IONBF, 0); /* so that a full buffer stops the writing at once */
    write_value(out, value, ONE_LINE);
    fclose(out);
    buffer[size - 1] = '\0';
    return strlen(buffer) < size - 1;
}
