/* Tokens, and the browser sessions made from them.
 *
 * A secret is 256 random bits, so a plain hash protects it. It is shown once and never stored. */
#ifndef IPD_STORE_TOKENS_H
#define IPD_STORE_TOKENS_H

#include "store/job_rows.h"

/* Who owns the jobs of a service that has no tokens. */
#define LOCAL_OWNER "local"

typedef struct {
    char text[48];
} Secret;

typedef struct {
    int64_t id; /* 0 for the local owner */
    char owner[OWNER_SIZE];
    bool admin;
    Timestamp created_at, revoked_at;
} Token;

/* Revoked ones count. */
bool store_has_tokens(Transaction *tx);

Secret store_add_token(Transaction *tx, const char *owner, bool admin);
void store_visit_tokens(Transaction *tx, void (*visit)(const Token *token));

/* Revokes one of the owner's tokens, or all of them if `id` is 0. Returns how many. */
int store_revoke_tokens(Transaction *tx, const char *owner, int64_t id);

/* Neither finds a revoked token. */
bool store_find_token(Transaction *tx, const char *secret, Token *token);
bool store_find_session(Transaction *tx, const char *secret, Token *token);

Secret store_add_session(Transaction *tx, int64_t token, Timestamp expires_at);
void store_remove_session(Transaction *tx, const char *secret);

#endif
