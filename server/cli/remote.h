/* The client's end of a service's API. */
#ifndef IPD_CLI_REMOTE_H
#define IPD_CLI_REMOTE_H

#include <jansson.h>
#include <stdio.h>

#include "cli/command.h"
#include "util/buffer.h"

#define DEFAULT_SERVER "http://127.0.0.1:8080"

/* clang-format off */
#define SERVER_OPTION {"server", "URL", "the service (default: $IPD_SERVER, or " DEFAULT_SERVER ")"}
/* clang-format on */

#define REMOTE_HELP "If the service needs a token, put it in the environment as IPD_TOKEN."

typedef struct Remote Remote;

typedef struct {
    const char *route; /* below /api/v1 */
    FILE *body;        /* to POST, from its start; NULL for a GET */
    FILE *sink;        /* takes a good reply, which is otherwise read as JSON */
    const char *label; /* for a progress bar, or NULL */
} Call;

typedef struct {
    long status; /* of HTTP; 0 if no whole reply came */
    json_t *json;
    char trouble[256]; /* why none came */
} Answer;

/* Opens the service that the options and the environment name, and gives it to `use`. */
ExitStatus remote_with(const Arguments *arguments,
                       ExitStatus (*use)(Remote *remote, const Arguments *arguments));

const char *remote_address(const Remote *remote);

/* True for a reply of success. Release the answer's JSON either way. */
bool remote_call(Remote *remote, Call call, Answer *answer);
/* Tells the user why a call failed, in the service's own words if it gave any. */
ExitStatus remote_complain(const Remote *remote, const Answer *answer);

/* Makes a call whose failure ends the command. `json` may be NULL, and is set only on success. */
ExitStatus remote_ask(Remote *remote, Call call, json_t **json);

/* Prints a list of {pointer, detail} as `ipd check` would, and returns its length. */
size_t print_remote_findings(const json_t *findings, bool are_warnings);

#endif
