#include "http/access.h"

#include "http/reply.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>

/* A host and port, as the Host and Origin headers give them. */
typedef struct {
    char name[256];
    const char *port; /* with its colon, or empty */
} Authority;

static Authority authority_of(const char *text) {
    const char *bracket = *text == '[' ? strchr(text, ']') : NULL;
    Authority authority = {.port = bracket ? bracket + 1 : strchrnul(text, ':')};
    snprintf(authority.name, sizeof authority.name, "%.*s", (int)(authority.port - text), text);
    return authority;
}

static bool is_loopback(const Authority *host) {
    struct in_addr address;
    if (inet_pton(AF_INET, host->name, &address) == 1)
        return ntohl(address.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    return strcasecmp(host->name, "localhost") == 0 || strcmp(host->name, "[::1]") == 0;
}

/* A proxy passes on whatever Host a stranger sends. */
static bool is_forwarded(const Request *request) {
    return request_header(request, "X-Forwarded-Proto") ||
           request_header(request, "X-Forwarded-For") || request_header(request, "Forwarded");
}

static bool is_own_origin(const char *origin, const Authority *host) {
    const char *scheme_end = strstr(origin, "://");
    if (!scheme_end)
        return false;
    Authority page = authority_of(scheme_end + strlen("://"));
    return strcmp(page.port, host->port) == 0 &&
           (strcasecmp(page.name, host->name) == 0 || (is_loopback(&page) && is_loopback(host)));
}

const char *access_cookie(const Request *request) {
    return MHD_lookup_connection_value(request->connection, MHD_COOKIE_KIND, SESSION_COOKIE);
}

const char *access_bearer(const Request *request) {
    static const char SCHEME[] = "Bearer ";
    const char *header = request_header(request, MHD_HTTP_HEADER_AUTHORIZATION);
    if (!header || strncasecmp(header, SCHEME, strlen(SCHEME)) != 0)
        return NULL;
    return header + strlen(SCHEME) + strspn(header + strlen(SCHEME), " ");
}

static bool find_caller(const Request *request, Transaction *tx, Token *caller) {
    const char *bearer = access_bearer(request), *cookie = access_cookie(request);
    if (bearer)
        return store_find_token(tx, bearer, caller);
    return cookie && store_find_session(tx, cookie, caller);
}

typedef struct {
    bool needs_token, known;
    Token caller;
} Identity;

static bool identify(const Request *request, Identity *identity, Failure *failure) {
    Transaction *tx = store_read(request->service->store);
    *identity = (Identity){.needs_token = store_has_tokens(tx)};
    if (!identity->needs_token)
        identity->caller = (Token){.owner = LOCAL_OWNER, .admin = true};
    identity->known = !identity->needs_token || find_caller(request, tx, &identity->caller);
    return store_end(tx, failure);
}

bool access_still_granted(const Request *request) {
    Identity identity;
    return identify(request, &identity, NULL) && identity.known;
}

bool access_grant(Request *request, bool is_public) {
    Identity identity;
    Failure failure;
    if (!identify(request, &identity, &failure))
        return reply_failure(request, &failure);

    Authority host = authority_of(request_header(request, MHD_HTTP_HEADER_HOST) ?: "localhost");
    if (!identity.needs_token && !is_loopback(&host))
        return reply_problem(
            request, MHD_HTTP_FORBIDDEN,
            "The Host is \"%s\", but until it has tokens this service answers only "
            "to localhost. See `ipd token --help`.",
            host.name);
    if (!identity.needs_token && is_forwarded(request))
        return reply_problem(request, MHD_HTTP_FORBIDDEN,
                             "This request came through a proxy, but until it has tokens this "
                             "service answers only its own machine. See `ipd token --help`.");
    const char *origin = request_header(request, MHD_HTTP_HEADER_ORIGIN);
    if (origin && !is_own_origin(origin, &host))
        return reply_problem(request, MHD_HTTP_FORBIDDEN,
                             "The Origin is \"%.200s\", but only this service's own pages may call "
                             "it. A proxy must pass the Host header on, with its port.",
                             origin);

    request->caller = identity.caller;
    if (identity.known || is_public)
        return true;
    bool offered = access_bearer(request) || access_cookie(request);
    reply_problem(request, MHD_HTTP_UNAUTHORIZED,
                  "%s Send `Authorization: Bearer TOKEN`; an admin makes one with `ipd token add`.",
                  offered ? "This token or session is unknown, revoked or expired."
                          : "This service needs a token.");
    reply_header(request, MHD_HTTP_HEADER_WWW_AUTHENTICATE, "Bearer realm=\"ipd\"");
    return false;
}
