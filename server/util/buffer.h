/* Growing text, and the daemon's allocation.
 *
 * The daemon holds nothing that is not also on disk, and every request's memory is bounded, so
 * running out of memory ends the process instead of adding a path to each caller. */
#ifndef IPD_UTIL_BUFFER_H
#define IPD_UTIL_BUFFER_H

#include <jansson.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Starts from zero. Once anything is added, `data` is also a C string. */
typedef struct {
    char *data;
    size_t size, capacity;
} Buffer;

/* Returns room for `size` more bytes. buffer_advance counts those that were written. */
char *buffer_reserve(Buffer *buffer, size_t size);
void buffer_advance(Buffer *buffer, size_t size);

void buffer_add(Buffer *buffer, const void *data, size_t size);
void buffer_add_text(Buffer *buffer, const char *text);
void buffer_printf(Buffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));
void buffer_add_json(Buffer *buffer, const json_t *value);

/* Adds a member, given as JSON text, to the non-empty JSON object that ends the buffer. */
void buffer_add_member(Buffer *buffer, const char *key, const char *json);

void buffer_free(Buffer *buffer);

/* A JSON string from any bytes: if they are not UTF-8, those beyond ASCII become '?'. */
json_t *json_from_text(const char *text);

void *allocate(size_t size); /* zeroed */
void *reallocate(void *block, size_t size);
char *copy_text(const char *text);

/* An object's member, or "" if that is not text. */
const char *member_text(const json_t *object, const char *key);

#endif
