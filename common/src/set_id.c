#include "common/set_id.h"

#include "common/canonical.h"
#include "common/sha256.h"

#include <nettle/base16.h>

/* Hashing many patterns in one call is several times as fast as a call for each field. */
enum {
    BATCH_BYTES = 16 * 1024
};

static void hash_pending(struct sha256_ctx *hash, byte_buffer *pending) {
    if (pending->size)
        sha256_update(hash, pending->size, (const uint8_t *)pending->data);
    pending->size = 0;
}

bool set_id_of_list(const trawl_list *list, char id[SET_ID_LENGTH + 1]) {
    struct sha256_ctx hash;
    sha256_init(&hash);
    byte_buffer pending = {0};
    byte_buffer_append_string(&pending, "trawl-set-1\n");
    size_t count = trawl_list_count(list);
    for (size_t index = 0; index < count && !pending.failed; index++) {
        trawl_pattern pattern = TRAWL_PATTERN_INIT;
        trawl_list_get(list, index, &pattern, NULL);
        canonical_append(&pending, &pattern);
        if (pending.size >= BATCH_BYTES)
            hash_pending(&hash, &pending);
    }
    hash_pending(&hash, &pending);
    bool complete = !pending.failed;
    byte_buffer_free(&pending);

    uint8_t digest[SHA256_DIGEST_SIZE];
    sha256_finish(&hash, digest);
    base16_encode_update(id, sizeof digest, digest);
    id[complete ? SET_ID_LENGTH : 0] = '\0';
    return complete;
}

bool set_id_is_valid(const char *string) {
    return strspn(string, "0123456789abcdef") == SET_ID_LENGTH && string[SET_ID_LENGTH] == '\0';
}
