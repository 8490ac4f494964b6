#include "store/tokens.h"

#include "store/sql.h"

#include <stdio.h>
#include <string.h>

#define SELECT_TOKENS "SELECT id, owner, admin, created_at, revoked_at FROM tokens "

static Secret new_secret(void) {
    Secret secret = {"ipd_"};
    size_t prefix = strlen(secret.text);
    unsigned char bytes[32];
    randombytes_buf(bytes, sizeof bytes);
    sodium_bin2base64(secret.text + prefix, sizeof secret.text - prefix, bytes, sizeof bytes,
                      sodium_base64_VARIANT_URLSAFE_NO_PADDING);
    return secret;
}

static Digest hash_of(const char *secret) {
    return digest_of(secret, strlen(secret));
}

static bool next_token(Transaction *tx, sqlite3_stmt *row, Token *token) {
    if (!sql_next(tx, row))
        return false;
    token->id = sqlite3_column_int64(row, 0);
    snprintf(token->owner, sizeof token->owner, "%s", sql_text(row, 1));
    token->admin = sqlite3_column_int(row, 2);
    token->created_at = sqlite3_column_int64(row, 3);
    token->revoked_at = sqlite3_column_int64(row, 4);
    return true;
}

bool store_has_tokens(Transaction *tx) {
    /* Asked this way round, a failed query leaves the service shut. */
    return !sql_integer(tx, "SELECT NOT EXISTS (SELECT 1 FROM tokens)", NULL);
}

Secret store_add_token(Transaction *tx, const char *owner, bool admin) {
    Secret secret = new_secret();
    Digest hash = hash_of(secret.text);
    sql_run(tx, "INSERT INTO tokens (hash, owner, admin, created_at) VALUES (?, ?, ?, ?)",
            WITH(TEXT(hash.hex), TEXT(owner), INTEGER(admin), INTEGER(timestamp_now())));
    return secret;
}

void store_visit_tokens(Transaction *tx, void (*visit)(const Token *token)) {
    Token token;
    sqlite3_stmt *row = sql_query(tx, SELECT_TOKENS "ORDER BY id", NULL);
    while (next_token(tx, row, &token))
        visit(&token);
}

int store_revoke_tokens(Transaction *tx, const char *owner, int64_t id) {
    return sql_run(
        tx, "UPDATE tokens SET revoked_at = ? WHERE owner = ? AND ? IN (0, id) AND NOT revoked_at",
        WITH(INTEGER(timestamp_now()), TEXT(owner), INTEGER(id)));
}

static bool find(Transaction *tx, const char *sql, const char *secret, Token *token) {
    Digest hash = hash_of(secret);
    bool found = false;
    sqlite3_stmt *row = sql_query(tx, sql, WITH(TEXT(hash.hex), INTEGER(timestamp_now())));
    while (next_token(tx, row, token))
        found = true;
    return found;
}

bool store_find_token(Transaction *tx, const char *secret, Token *token) {
    return find(tx, SELECT_TOKENS "WHERE NOT revoked_at AND hash = ?1", secret, token);
}

bool store_find_session(Transaction *tx, const char *secret, Token *token) {
    return find(tx,
                SELECT_TOKENS "WHERE NOT revoked_at AND id ="
                              " (SELECT token FROM sessions WHERE hash = ?1 AND expires_at > ?2)",
                secret, token);
}

Secret store_add_session(Transaction *tx, int64_t token, Timestamp expires_at) {
    Secret secret = new_secret();
    Digest hash = hash_of(secret.text);
    sql_run(tx, "DELETE FROM sessions WHERE expires_at <= ?", WITH(INTEGER(timestamp_now())));
    sql_run(tx, "INSERT INTO sessions VALUES (?, ?, ?)",
            WITH(TEXT(hash.hex), INTEGER(token), INTEGER(expires_at)));
    return secret;
}

void store_remove_session(Transaction *tx, const char *secret) {
    Digest hash = hash_of(secret);
    sql_run(tx, "DELETE FROM sessions WHERE hash = ?", WITH(TEXT(hash.hex)));
}
