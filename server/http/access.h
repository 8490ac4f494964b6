/* Who may ask.
 *
 * With no tokens, anyone on this machine is the local owner, so the checks keep out other sites'
 * pages in that person's browser: the Host must be loopback (against DNS rebinding), and the Origin
 * the service's own. With tokens any Host will do, and the Origin check guards the cookie. */
#ifndef IPD_HTTP_ACCESS_H
#define IPD_HTTP_ACCESS_H

#include "http/request.h"

#define SESSION_COOKIE "ipd_session"

/* Sets the request's caller, or answers 401 or 403 and returns false. */
bool access_grant(Request *request, bool is_public);

/* False if the caller's token or session has ended since, or the first token has been made. */
bool access_still_granted(const Request *request);

/* The secrets that a request carries, or NULL. */
const char *access_bearer(const Request *request);
const char *access_cookie(const Request *request);

#endif
