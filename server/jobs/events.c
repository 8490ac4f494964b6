#include "jobs/events.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

/* The ring holds the burst of some thousands of jobs queued at once. */
enum { RING_SIZE = 4 << 20, READ_SIZE = 16 << 10 };

struct Events {
    pthread_mutex_t mutex;
    uint64_t end; /* bytes ever published */
    char ring[RING_SIZE];
};

Events *events_create(void) {
    Events *events = allocate(sizeof *events);
    pthread_mutex_init(&events->mutex, NULL);
    return events;
}

void events_destroy(Events *events) {
    free(events);
}

void event_format(Buffer *out, const char *name, const char *json) {
    buffer_printf(out, "event: %s\ndata: %s\n\n", name, json);
}

void events_publish(Events *events, const char *name, const char *json) {
    Buffer event = {0};
    event_format(&event, name, json);
    pthread_mutex_lock(&events->mutex);
    for (size_t done = 0; done < event.size;) {
        size_t offset = events->end % RING_SIZE;
        size_t size = MIN(event.size - done, RING_SIZE - offset);
        memcpy(events->ring + offset, event.data + done, size);
        events->end += size;
        done += size;
    }
    pthread_mutex_unlock(&events->mutex);
    buffer_free(&event);
}

uint64_t events_end(Events *events) {
    pthread_mutex_lock(&events->mutex);
    uint64_t end = events->end;
    pthread_mutex_unlock(&events->mutex);
    return end;
}

bool events_read(Events *events, uint64_t *position, Buffer *out) {
    pthread_mutex_lock(&events->mutex);
    uint64_t unread = events->end - *position;
    bool intact = unread <= RING_SIZE;
    if (intact) {
        size_t offset = *position % RING_SIZE;
        size_t size = MIN(MIN(unread, READ_SIZE), RING_SIZE - offset);
        buffer_add(out, events->ring + offset, size);
        *position += size;
    }
    pthread_mutex_unlock(&events->mutex);
    return intact;
}
