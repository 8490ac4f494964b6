/* libcurl, loaded by the commands that use it. It brings twenty libraries with it, which would
 * otherwise add to the start-up time of every worker and spec checker. */
#ifndef IPD_CLI_LIBCURL_H
#define IPD_CLI_LIBCURL_H

#include <curl/curl.h>
#include <stdbool.h>

/* clang-format off */
#define LIBCURL_FUNCTIONS(EACH) \
    EACH(easy_init) EACH(easy_cleanup) EACH(easy_setopt) EACH(easy_perform) EACH(easy_getinfo) \
    EACH(easy_strerror) EACH(easy_escape) EACH(free) EACH(slist_append) EACH(slist_free_all)
/* clang-format on */

/* Member `name` is libcurl's curl_name. */
typedef struct {
#define LIBCURL_MEMBER(name) typeof(curl_##name) *(name);
    LIBCURL_FUNCTIONS(LIBCURL_MEMBER)
} Libcurl;

extern Libcurl libcurl;

/* Fills `libcurl` in, or tells the user why it cannot. */
bool libcurl_load(void);

#endif
