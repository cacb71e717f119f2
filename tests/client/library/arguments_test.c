/* What the client library refuses or accepts before it makes any call. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>
#include <trawl_client.h>

/* No test here gets as far as connecting. */
#define NOWHERE "unix:/dev/null/none"

static void expect_refusal(const trawl_client_options *options, trawl_client_status status,
                           const char *words) {
    trawl_client *client = (trawl_client *)options;
    trawl_client_error error;
    assert_int_equal(trawl_client_new(options, &client, &error), status);
    assert_int_equal(error.status, status);
    assert_null(client);
    if (!strstr(error.message, words))
        fail_msg("\"%s\" lacks \"%s\"", error.message, words);
    assert_int_equal(trawl_client_new(options, &client, NULL), status);
}

static void addresses_are_accepted(void **state) {
    (void)state;
    static const char *const addresses[] = {
        "localhost",   "127.0.0.1:1",          "[::1]",       "[::1]:65535",
        "unix:a b%#?", "127.0.0.1:1, [::1]:2", "unix:///a/b", "127.0.0.1,127.0.0.2"};
    for (size_t index = 0; index < sizeof addresses / sizeof *addresses; index++) {
        trawl_client_options options = {sizeof options, .address = addresses[index]};
        trawl_client *client;
        assert_int_equal(trawl_client_new(&options, &client, NULL), TRAWL_CLIENT_OK);
        trawl_client_free(client);
    }
}

static void bad_options_are_named(void **state) {
    (void)state;
    static const struct {
        trawl_client_options options;
        const char *words;
    } cases[] = {
        {{.address = ""}, "\"\" is not an address"},
        {{.address = "localhost:"}, "\"localhost:\" is not"},
        {{.address = "localhost:0"}, "from 1 to 65535"},
        {{.address = "localhost:65536"}, "from 1 to 65535"},
        {{.address = "localhost:4294967297"}, "from 1 to 65535"},
        {{.address = "http://localhost:1"}, "is not an address"},
        {{.address = "::1"}, "[IPV6]:PORT"},
        {{.address = "[::1"}, "is not an address"},
        {{.address = "127.0.0.1:1,"}, "\"\" is not"},
        {{.address = "a\033[2Jb"}, "\"a?[2Jb\""},
        {{.address = "unix:"}, "1 to 107 bytes"},
        {{.address = "127.0.0.1:1,unix:a"}, "cannot be part of a list"},
        {{.address = NOWHERE, .token = ""}, "at byte 0"},
        {{.address = NOWHERE, .token = "two words"}, "at byte 3"},
        {{.address = NOWHERE, .tls_ca_pem = "ca.pem"}, "authority is not in PEM form"},
        {{.address = NOWHERE, .tls_key_pem = "PRIVATE KEY-----"}, "both a client certificate"},
        {{.address = NOWHERE,
          .tls_cert_pem = "CERTIFICATE-----",
          .tls_key_pem = "ENCRYPTED PRIVATE KEY-----"},
         "passphrase"}};
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        trawl_client_options options = cases[index].options;
        options.struct_size = sizeof options;
        expect_refusal(&options, TRAWL_CLIENT_INVALID_ARGUMENT, cases[index].words);
    }
}

static void options_can_grow(void **state) {
    (void)state;
    struct {
        trawl_client_options known;
        uint64_t later;
    } grown = {{sizeof grown, .address = NOWHERE}, 0};
    trawl_client *client;
    assert_int_equal(trawl_client_new(&grown.known, &client, NULL), TRAWL_CLIENT_OK);
    trawl_client_free(client);
    grown.later = 1;
    expect_refusal(&grown.known, TRAWL_CLIENT_UNIMPLEMENTED, "a later release");
    grown.known.struct_size = 0;
    expect_refusal(&grown.known, TRAWL_CLIENT_INVALID_ARGUMENT, "_INIT macro");
}

static int unreachable(void *context, const trawl_client_result *result) {
    (void)context, (void)result;
    fail();
    return 1;
}

static void bad_calls_are_refused(void **state) {
    (void)state;
    trawl_client *client;
    trawl_client_set *set;
    trawl_client_options place = {sizeof place, .address = NOWHERE};
    assert_int_equal(trawl_client_new(&place, &client, NULL), TRAWL_CLIENT_OK);
    assert_int_equal(trawl_client_set_new(client, NULL, NULL, &set, NULL),
                     TRAWL_CLIENT_INVALID_ARGUMENT);
    assert_int_equal(trawl_client_set_new(client, "name", NULL, &set, NULL), TRAWL_CLIENT_OK);

    trawl_client_error error;
    trawl_client_scan_options options = {sizeof options, .mode = (trawl_mode)3};
    trawl_client_scan(set, "", 0, &options, unreachable, NULL, &error);
    assert_string_equal(error.message, "mode is 3; it must be 0 to 2");
    options = (trawl_client_scan_options){sizeof options, .tag_count = 1};
    trawl_client_scan(set, "", 0, &options, unreachable, NULL, &error);
    assert_string_equal(error.message, "tags[0] is NULL");
    trawl_client_scan(set, NULL, 1, NULL, unreachable, NULL, &error);
    assert_string_equal(error.message, "data is NULL");
    const trawl_client_bytes huge[] = {{"", (size_t)1 << 30}, {"", (size_t)1 << 30}};
    assert_int_equal(trawl_client_scan_batch(set, huge, 2, NULL, unreachable, NULL, NULL),
                     TRAWL_CLIENT_RESOURCE_EXHAUSTED);
    trawl_client_set_free(set);
    trawl_client_free(client);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(addresses_are_accepted), cmocka_unit_test(bad_options_are_named),
        cmocka_unit_test(options_can_grow), cmocka_unit_test(bad_calls_are_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
