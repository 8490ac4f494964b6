/* The listening socket. */
#ifndef IPD_HTTP_LISTENER_H
#define IPD_HTTP_LISTENER_H

#include "util/failure.h"

#include <sys/socket.h>

typedef struct {
    struct sockaddr_storage address;
    socklen_t size;
} Endpoint;

/* Reads HOST:PORT, [IPV6]:PORT, :PORT for every address, or PORT alone for loopback. */
bool endpoint_parse(const char *text, Endpoint *endpoint, Failure *failure);
bool endpoint_is_loopback(const Endpoint *endpoint);

typedef struct {
    char text[96];
} EndpointText;

EndpointText endpoint_text(const Endpoint *endpoint);

/* The socket, or -1. A port of 0 is replaced with the one that was chosen. */
int endpoint_listen(Endpoint *endpoint, Failure *failure);

#endif
