#include "http/credentials.h"

#include "base/log.h"

#include <common/buffer.h>
#include <gnutls/x509.h>
#include <stdlib.h>

enum {
    CERTIFICATE,
    KEY,
    CLIENT_CA,
    FILE_COUNT
};

struct credentials {
    gnutls_certificate_credentials_t handle;
    gnutls_x509_crt_t certificate;
    bool checks_clients;
    size_t holders;
};

void credentials_release(credentials *self) {
    if (!self || --self->holders > 0)
        return;
    if (self->handle)
        gnutls_certificate_free_credentials(self->handle);
    if (self->certificate)
        gnutls_x509_crt_deinit(self->certificate);
    free(self);
}

/* Returns a negative code of GnuTLS on failure. */
static int load(credentials *self, const byte_buffer files[FILE_COUNT]) {
    gnutls_datum_t pem[FILE_COUNT];
    for (int file = 0; file < FILE_COUNT; file++)
        pem[file] = (gnutls_datum_t){(unsigned char *)files[file].data, (unsigned)files[file].size};
    self->checks_clients = files[CLIENT_CA].size > 0;
    bool is_whole = !files[CERTIFICATE].failed && !files[KEY].failed && !files[CLIENT_CA].failed;
    int result =
        is_whole ? gnutls_certificate_allocate_credentials(&self->handle) : GNUTLS_E_MEMORY_ERROR;
    if (result >= 0)
        result = gnutls_certificate_set_x509_key_mem(self->handle, &pem[CERTIFICATE], &pem[KEY],
                                                     GNUTLS_X509_FMT_PEM);
    if (result >= 0 && self->checks_clients)
        result = gnutls_certificate_set_x509_trust_mem(self->handle, &pem[CLIENT_CA],
                                                       GNUTLS_X509_FMT_PEM);
    if (result >= 0)
        result = gnutls_x509_crt_init(&self->certificate);
    if (result >= 0)
        result = gnutls_x509_crt_import(self->certificate, &pem[CERTIFICATE], GNUTLS_X509_FMT_PEM);
    return result;
}

bool keyring_refresh(keyring *self, failure *why) {
    byte_buffer files[FILE_COUNT] = {0};
    if (!tls_copy_files(self->files, &self->generation, files))
        return true;
    credentials *fresh = calloc(1, sizeof *fresh);
    int result = GNUTLS_E_MEMORY_ERROR;
    if (fresh) {
        fresh->holders = 1;
        result = load(fresh, files);
    }
    for (int file = 0; file < FILE_COUNT; file++)
        byte_buffer_free(&files[file]);
    if (result < 0) {
        credentials_release(fresh);
        return fail(why, INVALID_ARGUMENT, "GnuTLS, which serves HTTPS, refuses the TLS files: %s",
                    gnutls_strerror(result));
    }
    credentials_release(self->newest);
    self->newest = fresh;
    return true;
}

void keyring_free(keyring *self) {
    credentials_release(self->newest);
}

credentials *keyring_lend(keyring *self, gnutls_session_t session) {
    static gnutls_typed_vdata_st for_clients = {.type = GNUTLS_DT_KEY_PURPOSE_OID,
                                                .data = (unsigned char *)GNUTLS_KP_TLS_WWW_CLIENT};
    failure why = {0};
    if (!keyring_refresh(self, &why))
        log_error("HTTPS keeps the old TLS files", LOG_TEXT("reason", why.message));
    credentials *lent = self->newest;
    lent->holders++;
    /* If this fails the session has no certificate, and so no handshake. */
    gnutls_credentials_set(session, GNUTLS_CRD_CERTIFICATE, lent->handle);
    if (lent->checks_clients) {
        gnutls_certificate_server_set_request(session, GNUTLS_CERT_REQUIRE);
        gnutls_session_set_verify_cert2(session, &for_clients, 1, 0);
    }
    return lent;
}

bool credentials_name(const credentials *self, const char *host) {
    return gnutls_x509_crt_check_hostname(self->certificate, host) != 0;
}
