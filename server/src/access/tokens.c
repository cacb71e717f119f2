#include "access/tokens.h"

#include "base/files.h"
#include "base/log.h"

#include <common/sha256.h>
#include <common/text.h>
#include <nettle/memops.h>
#include <pthread.h>
#include <stdlib.h>
#include <strings.h>
#include <wire/buffers.h>

enum {
    MAX_FILE_BYTES = 1 << 20,
    MAX_TOKEN_BYTES = 4096 /* gRPC takes 8 KiB of headers */
};

/* Digests are compared, so not even a token's length shows. */
typedef struct grant {
    uint8_t digest[SHA256_DIGEST_SIZE];
    role role;
} grant;

struct tokens {
    const char *path;
    uint64_t stamp;
    pthread_rwlock_t lock;
    byte_buffer grants;
};

static grant grant_for(const char *token, size_t size, role granted) {
    grant result = {.role = granted};
    struct sha256_ctx hash;
    sha256_init(&hash);
    sha256_update(&hash, size, (const uint8_t *)token);
    sha256_finish(&hash, result.digest);
    return result;
}

/* Messages quote nothing: any word of a wrong line could be a token. */
static bool parse_line(char *line, byte_buffer *grants, failure *why) {
    static const char blanks[] = " \t\r";
    char *rest;
    const char *name = strtok_r(line, blanks, &rest);
    if (!name || *name == '#')
        return true;
    const char *token = strtok_r(NULL, blanks, &rest);
    bool admin = strcmp(name, "admin") == 0;
    if (!token && !admin && strcmp(name, "scan") != 0)
        return fail(why, INVALID_ARGUMENT,
                    "the token has no role: write 'scan TOKEN' or 'admin TOKEN'. Only a client's "
                    "--token-file holds a token alone");
    if ((!admin && strcmp(name, "scan") != 0) || !token || strtok_r(NULL, blanks, &rest))
        return fail(why, INVALID_ARGUMENT, "write 'scan TOKEN' or 'admin TOKEN'");
    size_t size = 0;
    while (token[size] > ' ' && token[size] <= '~')
        size++;
    if (token[size] || size > MAX_TOKEN_BYTES)
        return fail(why, INVALID_ARGUMENT, "a token is up to %d printable ASCII characters",
                    MAX_TOKEN_BYTES);
    grant parsed = grant_for(token, size, admin ? ROLE_ADMIN : ROLE_SCAN);
    byte_buffer_append(grants, &parsed, sizeof parsed);
    return !grants->failed || fail_memory(why);
}

static bool parse_file(const char *path, byte_buffer *text, byte_buffer *grants, failure *why) {
    static const char byte_order_mark[] = "\xef\xbb\xbf";
    if (strlen(byte_buffer_string(text)) != text->size)
        return fail(why, INVALID_ARGUMENT, "%s: it holds NUL bytes; save it as UTF-8",
                    text_show(path).text);
    char *lines = text->data;
    if (lines && strncmp(lines, byte_order_mark, strlen(byte_order_mark)) == 0)
        lines += strlen(byte_order_mark);
    for (size_t number = 1; lines; number++) {
        if (!parse_line(strsep(&lines, "\n"), grants, why)) {
            failure_prefix(why, "%s:%zu: ", text_show(path).text, number);
            return false;
        }
    }
    return grants->size > 0 ||
           fail(why, INVALID_ARGUMENT, "%s: it holds no token", text_show(path).text);
}

bool tokens_reload(tokens *self, bool always, failure *why) {
    uint64_t stamp = file_stamp(self->path);
    if (stamp == self->stamp && !always)
        return true;
    self->stamp = stamp;
    byte_buffer text = {0}, grants = {0};
    bool loaded = file_read(self->path, MAX_FILE_BYTES, &text, why) &&
                  parse_file(self->path, &text, &grants, why);
    if (loaded) {
        pthread_rwlock_wrlock(&self->lock);
        byte_buffer old = self->grants;
        self->grants = grants;
        pthread_rwlock_unlock(&self->lock);
        log_info("tokens loaded", LOG_NUMBER("count", grants.size / sizeof(grant)));
        grants = old;
    }
    if (text.data)
        explicit_bzero(text.data, text.size);
    byte_buffer_free(&text);
    byte_buffer_free(&grants);
    return loaded;
}

tokens *tokens_open(const char *path, failure *why) {
    tokens *self = malloc(sizeof *self);
    if (!self) {
        (void)fail_memory(why);
        return NULL;
    }
    /* Busy workers must not keep a revocation waiting. */
    *self = (tokens){.path = path, .lock = PTHREAD_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER_NP};
    if (tokens_reload(self, true, why))
        return self;
    tokens_free(self);
    return NULL;
}

void tokens_free(tokens *self) {
    if (self)
        byte_buffer_free(&self->grants);
    free(self);
}

role tokens_role(tokens *self, const char *header, size_t size) {
    size_t prefix = strlen(WIRE_TOKEN_PREFIX);
    if (size <= prefix || strncasecmp(header, WIRE_TOKEN_PREFIX, prefix) != 0)
        return ROLE_NONE;
    grant offered = grant_for(header + prefix, size - prefix, ROLE_NONE);
    unsigned roles = 0;
    pthread_rwlock_rdlock(&self->lock);
    const grant *grants = (const grant *)self->grants.data;
    for (size_t index = 0; index < self->grants.size / sizeof(grant); index++)
        roles |= (unsigned)memeql_sec(grants[index].digest, offered.digest, sizeof offered.digest)
                 << grants[index].role;
    pthread_rwlock_unlock(&self->lock);
    return roles >> ROLE_ADMIN ? ROLE_ADMIN : roles ? ROLE_SCAN : ROLE_NONE;
}
