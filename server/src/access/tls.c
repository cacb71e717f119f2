#include "access/tls.h"

#include "base/files.h"
#include "base/log.h"

#include <common/text.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/ssl.h>
#include <pthread.h>
#include <stdlib.h>

enum {
    CERTIFICATE,
    KEY,
    CLIENT_CA,
    FILE_COUNT
};

enum {
    MAX_FILE_BYTES = 4 << 20
};

struct tls {
    const char *paths[FILE_COUNT];
    uint64_t stamp;
    pthread_mutex_t lock;
    grpc_ssl_server_certificate_config *fresh; /* until gRPC takes it, at the next handshake */
    byte_buffer contents[FILE_COUNT];          /* of the last good load */
    uint64_t generation;
};

static bool refuse(const tls *self, int file, const char *problem, failure *why) {
    ERR_clear_error();
    return fail(why, INVALID_ARGUMENT, "'%s' %s", text_show(self->paths[file]).text, problem);
}

/* The first certificate; NULL if there is none, or if any is broken or cut short. */
static X509 *parse_certificates(const char *pem) {
    BIO *input = BIO_new_mem_buf(pem, -1);
    ERR_clear_error();
    X509 *first = input ? PEM_read_bio_X509(input, NULL, NULL, "") : NULL;
    for (X509 *next; first && (next = PEM_read_bio_X509(input, NULL, NULL, ""));)
        X509_free(next);
    BIO_free(input);
    bool whole = ERR_GET_REASON(ERR_peek_last_error()) == PEM_R_NO_START_LINE;
    ERR_clear_error();
    if (whole)
        return first;
    X509_free(first);
    return NULL;
}

static EVP_PKEY *parse_key(const char *pem) {
    BIO *input = BIO_new_mem_buf(pem, -1);
    EVP_PKEY *key = input ? PEM_read_bio_PrivateKey(input, NULL, NULL, "") : NULL;
    BIO_free(input);
    return key;
}

/* gRPC would find these faults only at a handshake, and say little about them. */
static bool check(const tls *self, const char *const pem[FILE_COUNT], failure *why) {
    static const char no_certificate[] = "holds no PEM certificate, or a damaged one";
    X509 *certificate = parse_certificates(pem[CERTIFICATE]);
    X509 *authority = pem[CLIENT_CA] ? parse_certificates(pem[CLIENT_CA]) : NULL;
    EVP_PKEY *key = parse_key(pem[KEY]);
    SSL_CTX *trial = SSL_CTX_new(TLS_server_method());
    bool sound = (trial || fail_memory(why)) &&
                 (certificate || refuse(self, CERTIFICATE, no_certificate, why)) &&
                 (authority || !pem[CLIENT_CA] || refuse(self, CLIENT_CA, no_certificate, why)) &&
                 (key || refuse(self, KEY, "holds no PEM private key without a passphrase", why)) &&
                 (X509_check_private_key(certificate, key) == 1 ||
                  refuse(self, KEY, "is not the key of the certificate in --tls-cert", why)) &&
                 (SSL_CTX_use_certificate(trial, certificate) == 1 ||
                  refuse(self, CERTIFICATE, "has a key or a signature too weak for OpenSSL", why));
    if (sound && X509_cmp_current_time(X509_get0_notAfter(certificate)) < 0)
        log_warning("the certificate has expired", LOG_TEXT("file", self->paths[CERTIFICATE]));
    SSL_CTX_free(trial);
    EVP_PKEY_free(key);
    X509_free(authority);
    X509_free(certificate);
    return sound;
}

static grpc_ssl_server_certificate_config *exchange(tls *self,
                                                    grpc_ssl_server_certificate_config *fresh) {
    pthread_mutex_lock(&self->lock);
    grpc_ssl_server_certificate_config *old = self->fresh;
    self->fresh = fresh;
    pthread_mutex_unlock(&self->lock);
    return old;
}

/* Gives `contents` the old ones. */
static void keep_contents(tls *self, byte_buffer contents[FILE_COUNT]) {
    pthread_mutex_lock(&self->lock);
    for (int file = 0; file < FILE_COUNT; file++) {
        byte_buffer old = self->contents[file];
        self->contents[file] = contents[file];
        contents[file] = old;
    }
    self->generation++;
    pthread_mutex_unlock(&self->lock);
}

bool tls_copy_files(tls *self, uint64_t *generation, byte_buffer pem[FILE_COUNT]) {
    pthread_mutex_lock(&self->lock);
    bool is_newer = self->generation > *generation;
    for (int file = 0; is_newer && file < FILE_COUNT && self->paths[file]; file++)
        byte_buffer_append(&pem[file], self->contents[file].data, self->contents[file].size);
    *generation = self->generation;
    pthread_mutex_unlock(&self->lock);
    return is_newer;
}

static bool load(tls *self, byte_buffer contents[FILE_COUNT], failure *why) {
    const char *pem[FILE_COUNT] = {0};
    for (int file = 0; file < FILE_COUNT && self->paths[file]; file++) {
        if (!file_read(self->paths[file], MAX_FILE_BYTES, &contents[file], why))
            return false;
        pem[file] = byte_buffer_string(&contents[file]);
    }
    if (!check(self, pem, why))
        return false;
    grpc_ssl_pem_key_cert_pair pair = {.private_key = pem[KEY], .cert_chain = pem[CERTIFICATE]};
    /* gRPC aborts without roots, even if it asks no client for a certificate. */
    const char *roots = pem[CLIENT_CA] ? pem[CLIENT_CA] : pem[CERTIFICATE];
    grpc_ssl_server_certificate_config_destroy(
        exchange(self, grpc_ssl_server_certificate_config_create(roots, &pair, 1)));
    keep_contents(self, contents);
    log_info("certificate loaded", LOG_TEXT("file", self->paths[CERTIFICATE]));
    return true;
}

bool tls_reload(tls *self, bool always, failure *why) {
    uint64_t stamp = 0;
    for (int file = 0; file < FILE_COUNT && self->paths[file]; file++)
        stamp = stamp * 31 + file_stamp(self->paths[file]);
    if (stamp == self->stamp && !always)
        return true;
    self->stamp = stamp;
    byte_buffer contents[FILE_COUNT] = {0};
    bool loaded = load(self, contents, why);
    for (int file = 0; file < FILE_COUNT; file++)
        byte_buffer_free(&contents[file]);
    return loaded;
}

tls *tls_open(const char *certificate, const char *key, const char *client_ca, failure *why) {
    tls *self = malloc(sizeof *self);
    if (!self) {
        (void)fail_memory(why);
        return NULL;
    }
    *self = (tls){.paths = {certificate, key, client_ca}, .lock = PTHREAD_MUTEX_INITIALIZER};
    if (tls_reload(self, true, why))
        return self;
    tls_free(self);
    return NULL;
}

void tls_free(tls *self) {
    if (!self)
        return;
    grpc_ssl_server_certificate_config_destroy(self->fresh);
    for (int file = 0; file < FILE_COUNT; file++)
        byte_buffer_free(&self->contents[file]);
    free(self);
}

static grpc_ssl_certificate_config_reload_status fetch(void *self,
                                                       grpc_ssl_server_certificate_config **fresh) {
    *fresh = exchange(self, NULL);
    return *fresh ? GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_NEW
                  : GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_UNCHANGED;
}

grpc_server_credentials *tls_credentials(tls *self) {
    return grpc_ssl_server_credentials_create_with_options(
        grpc_ssl_server_credentials_create_options_using_config_fetcher(
            self->paths[CLIENT_CA] ? GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY
                                   : GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE,
            fetch, self));
}
