/* `ipd token`. The daemon looks tokens up at each request, so a change takes effect at once. */
#include "cli/commands.h"

#include "cli/serve_settings.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static bool is_owner_name(const char *name) {
    for (const char *c = name; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f')
            return false;
    json_t *utf8 = json_string(name);
    bool valid = utf8 != NULL;
    json_decref(utf8);
    return valid && *name && strlen(name) < OWNER_SIZE;
}

static ExitStatus add(Store *store, const char *name, const Arguments *arguments) {
    Failure failure;
    Transaction *tx = store_write(store);
    Secret secret = store_add_token(tx, name, arguments_has(arguments, "admin"));
    if (!store_end(tx, &failure))
        return complain(EXIT_FAILED, "%s", failure.message);
    puts(secret.text);
    return EXIT_DONE;
}

static void print_token(const Token *token) {
    printf("%-4" PRId64 " %-7s %.10s  %-10.10s  %s\n", token->id, token->admin ? "admin" : "member",
           timestamp_text(token->created_at).text, token->revoked_at ? "revoked" : "in use",
           token->owner);
}

static ExitStatus list(Store *store, const char *name, const Arguments *arguments) {
    (void)name, (void)arguments;
    Failure failure;
    puts("ID   ROLE    MADE        STATE       NAME");
    Transaction *tx = store_read(store);
    store_visit_tokens(tx, print_token);
    return store_end(tx, &failure) ? EXIT_DONE : complain(EXIT_FAILED, "%s", failure.message);
}

static ExitStatus revoke_tokens(Store *store, const char *name, const Arguments *arguments) {
    long id = 0;
    if (!arguments_integer(arguments, "id", 1, LONG_MAX, &id))
        return EXIT_BAD_INPUT;
    Failure failure;
    Transaction *tx = store_write(store);
    Token token;
    if (store_find_token(tx, name, &token)) {
        name = token.owner;
        id = token.id;
    }
    int count = store_revoke_tokens(tx, name, id);
    if (!store_end(tx, &failure))
        return complain(EXIT_FAILED, "%s", failure.message);
    if (count == 0)
        return complain(EXIT_BAD_INPUT, "\"%s\" has no such token in use. See `ipd token list`.",
                        name);
    printf("Revoked %d token%s of %s.\n", count, count == 1 ? "" : "s", name);
    return EXIT_DONE;
}

typedef struct {
    const char *word;
    bool takes_name;
    ExitStatus (*run)(Store *store, const char *name, const Arguments *arguments);
} Verb;

static const Verb VERBS[] = {
    {"add", true, add},
    {"list", false, list},
    {"revoke", true, revoke_tokens},
};

static ExitStatus manage_with(Settings *settings, const Arguments *arguments) {
    const char *word = arguments_operand(arguments, 0), *name = arguments_operand(arguments, 1);
    const Verb *verb = VERBS;
    while (verb < VERBS + COUNT_OF(VERBS) && strcmp(verb->word, word) != 0)
        verb++;
    if (verb == VERBS + COUNT_OF(VERBS))
        return arguments_refuse(arguments, "\"%s\" is not add, list or revoke", word);
    if (verb->takes_name != (name != NULL))
        return arguments_refuse(arguments, "%s takes %s NAME", word, name ? "no" : "a");
    if (name && !is_owner_name(name))
        return arguments_refuse(arguments, "NAME must be one line of UTF-8, of 1 to %d bytes",
                                OWNER_SIZE - 1);

    Store *store = settings_open_store(settings, verb->run == add);
    ExitStatus status = store ? verb->run(store, name, arguments) : EXIT_BAD_INPUT;
    store_close(store);
    return status;
}

static ExitStatus manage_tokens(const Arguments *arguments) {
    return settings_run(arguments, manage_with);
}

const Command TOKEN_COMMAND = {
    .name = "token",
    .usage = "add NAME [--admin] | list | revoke NAME [--id N] | revoke TOKEN  [--data DIR]",
    .summary = "Make, list and revoke the service's tokens",
    .details =
        "A token is printed once; only its hash is kept. NAME owns the jobs that it submits,\n"
        "and may have several tokens. Once one exists, every request needs one. These work\n"
        "whether or not the service is running.",
    .options =
        (const Option[]){
            {"admin", NULL, "add: the token may change anyone's jobs"},
            {"id", "N", "revoke: only this one of NAME's tokens"},
            DATA_OPTIONS,
            {0},
        },
    .min_operands = 1,
    .max_operands = 2,
    .run = manage_tokens,
};
