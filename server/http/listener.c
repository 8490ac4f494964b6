#include "http/listener.h"

#include "http/request.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

bool endpoint_parse(const char *text, Endpoint *endpoint, Failure *failure) {
    const char *colon = strrchr(text, ':'), *port = colon ? colon + 1 : text;
    char host[256] = "127.0.0.1";
    if (colon) {
        int brackets = *text == '[' && colon[-1] == ']';
        snprintf(host, sizeof host, "%.*s", (int)(colon - text) - 2 * brackets, text + brackets);
    }
    int64_t number = 0;
    if (!parse_count(port, &number) || number > UINT16_MAX)
        return failure_set(failure, FAILURE_INVALID,
                           "--listen is \"%s\", but must be HOST:PORT, such as 127.0.0.1:8080.",
                           text);

    struct addrinfo hints = {.ai_family = strchr(host, ':') ? AF_INET6 : AF_INET,
                             .ai_socktype = SOCK_STREAM,
                             .ai_flags = AI_PASSIVE | AI_NUMERICSERV};
    struct addrinfo *found = NULL;
    int code = getaddrinfo(*host ? host : NULL, port, &hints, &found);
    if (code != 0)
        return failure_set(failure, FAILURE_INVALID, "Cannot listen on %s: %s.", text,
                           gai_strerror(code));
    *endpoint = (Endpoint){.size = found->ai_addrlen};
    memcpy(&endpoint->address, found->ai_addr, found->ai_addrlen);
    freeaddrinfo(found);
    return true;
}

bool endpoint_is_loopback(const Endpoint *endpoint) {
    if (endpoint->address.ss_family == AF_INET6)
        return IN6_IS_ADDR_LOOPBACK(&((const struct sockaddr_in6 *)&endpoint->address)->sin6_addr);
    in_addr_t address = ((const struct sockaddr_in *)&endpoint->address)->sin_addr.s_addr;
    return ntohl(address) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
}

EndpointText endpoint_text(const Endpoint *endpoint) {
    char host[64] = "", port[8] = "";
    getnameinfo((const struct sockaddr *)&endpoint->address, endpoint->size, host, sizeof host,
                port, sizeof port, NI_NUMERICHOST | NI_NUMERICSERV);
    EndpointText out;
    snprintf(out.text, sizeof out.text, strchr(host, ':') ? "[%s]:%s" : "%s:%s", host, port);
    return out;
}

int endpoint_listen(Endpoint *endpoint, Failure *failure) {
    struct sockaddr *address = (struct sockaddr *)&endpoint->address;
    int listener = socket(address->sa_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (listener >= 0 &&
        setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
        bind(listener, address, endpoint->size) == 0 && listen(listener, SOMAXCONN) == 0 &&
        getsockname(listener, address, &endpoint->size) == 0)
        return listener;
    int code = errno;
    failure_set(failure, FAILURE_INTERNAL, "Cannot listen on %s: %s. Choose another with --listen.",
                endpoint_text(endpoint).text, strerror(code));
    if (listener >= 0)
        close(listener);
    return -1;
}
