/* Recent events, in a ring of bytes that every listener reads at its own pace.
 *
 * Publishing never waits for a listener, and memory does not depend on how many there are. One that
 * falls a whole ring behind is told so, and must start afresh. */
#ifndef IPD_JOBS_EVENTS_H
#define IPD_JOBS_EVENTS_H

#include "util/buffer.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct Events Events;

Events *events_create(void);
void events_destroy(Events *events);

/* Adds a server-sent event to `out`. `json` is one line. */
void event_format(Buffer *out, const char *name, const char *json);

void events_publish(Events *events, const char *name, const char *json);

/* The position of a listener who starts now. */
uint64_t events_end(Events *events);

/* Adds some of what follows `*position`, and advances it. False if that has been overwritten. */
bool events_read(Events *events, uint64_t *position, Buffer *out);

#endif
