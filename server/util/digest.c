#include "util/digest.h"

#include <string.h>

Digest digest_finish(crypto_hash_sha256_state *state) {
    unsigned char bytes[crypto_hash_sha256_BYTES];
    crypto_hash_sha256_final(state, bytes);
    Digest digest;
    sodium_bin2hex(digest.hex, sizeof digest.hex, bytes, sizeof bytes);
    return digest;
}

Digest digest_of(const void *data, size_t size) {
    crypto_hash_sha256_state state;
    crypto_hash_sha256_init(&state);
    crypto_hash_sha256_update(&state, data, size);
    return digest_finish(&state);
}

bool is_digest(const char *text) {
    size_t length = strspn(text, "0123456789abcdef");
    return length == sizeof(Digest) - 1 && text[length] == '\0';
}
