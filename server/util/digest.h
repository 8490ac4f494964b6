/* SHA-256 in lower-case hex, which names uploads and stands in for secrets. */
#ifndef IPD_UTIL_DIGEST_H
#define IPD_UTIL_DIGEST_H

#include <sodium.h>
#include <stdbool.h>

typedef struct {
    char hex[2 * crypto_hash_sha256_BYTES + 1];
} Digest;

Digest digest_of(const void *data, size_t size);
Digest digest_finish(crypto_hash_sha256_state *state);
bool is_digest(const char *text);

#endif
