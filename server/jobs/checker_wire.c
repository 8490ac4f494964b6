#include "jobs/checker_wire.h"

#include "util/disk.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#define MAX_PARCEL_BYTES (64 * MEBIBYTE)

static bool read_all(int socket, void *data, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t count = read(socket, (char *)data + done, size - done);
        if (count == 0 || (count < 0 && errno != EINTR))
            return false;
        done += count > 0 ? count : 0;
    }
    return true;
}

bool parcel_send(int socket, const void *data, size_t size) {
    return disk_write_all(socket, &size, sizeof size) && disk_write_all(socket, data, size);
}

char *parcel_receive(int socket, size_t *size) {
    size_t length = 0;
    if (!read_all(socket, &length, sizeof length) || length > MAX_PARCEL_BYTES)
        return NULL;
    char *data = allocate(length + 1);
    if (!read_all(socket, data, length)) {
        free(data);
        return NULL;
    }
    if (size)
        *size = length;
    return data;
}

bool parcel_receive_head(int socket, void *head, size_t size) {
    size_t length = 0;
    return read_all(socket, &length, sizeof length) && length == size &&
           read_all(socket, head, size);
}
