/* Every call of the client library, against the server at ./socket and beside libtrawl. */
#include "oracle.h"

#include "common/set_id.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include <cmocka.h>

#define SOCKET "socket"
#define assert_ok(call) assert_int_equal(call, 0)

static trawl_client *client;
static trawl_list *list;
static trawl_set *local;
static trawl_scanner *scanner;
static trawl_client_set *set;
static byte_buffer text, expected, actual;
static uint64_t seed = 1;

static const char *const tags[] = {"pronoun"};
static const trawl_pattern patterns[] = {
    {sizeof *patterns, "he", 2, .label = "him", .tags = tags, .tag_count = 1},
    {sizeof *patterns, "she", 3, .boundary = TRAWL_BOUNDARY_WORD, .tags = tags, .tag_count = 1},
    {sizeof *patterns, "hers", 4, .replacement = "", .replacement_size = 0},
    {sizeof *patterns, "Σοφός", 10, TRAWL_CASE_UNICODE, .replacement = "\0", .replacement_size = 1},
    {sizeof *patterns, "a\0b", 3, TRAWL_CASE_ASCII, .boundary = TRAWL_BOUNDARY_LINE}};

static void new_text(size_t size) {
    text.size = expected.size = actual.size = 0;
    oracle_text(list, size, &seed, &text);
}

static void expect_scan(const trawl_client_scan_options *options, const char *data, size_t size) {
    const trawl_scan_options same = {sizeof same,
                                     .mode = options->mode,
                                     .unit = options->unit,
                                     .max_matches = options->max_matches,
                                     .tags = options->tags,
                                     .tag_count = options->tag_count,
                                     .decode = options->decode};
    assert_in_range(trawl_scan(scanner, data, size, &same, oracle_record_batch, &expected, NULL),
                    TRAWL_OK, TRAWL_STOPPED);
}

static void assert_agreement(void) {
    assert_true(oracle_agrees(&expected, &actual));
    actual.size = 0;
}

static trawl_client_status stream_text(trawl_client_stream *stream) {
    for (size_t at = 0, size; at < text.size; at += size) {
        size = oracle_random(&seed) % (text.size / 4 + 2);
        size = size < text.size - at ? size : text.size - at;
        trawl_client_stream_write(stream, text.data + at, size, NULL);
    }
    trawl_client_status status = trawl_client_stream_end(stream, NULL);
    trawl_client_stream_free(stream);
    return status;
}

static void scans_agree_with_the_engine(void **state) {
    (void)state;
    for (unsigned round = 0; round < 72; round++) {
        const trawl_client_scan_options options = {
            sizeof options,        .mode = round % 3,
            .unit = round / 3 % 3, .max_matches = round / 9 % 2 * 7,
            .tags = tags,          .tag_count = round / 18 % 2};
        new_text(round == 0 ? 0 : 2000);
        expect_scan(&options, text.data, text.size);
        assert_ok(trawl_client_scan(set, text.data, text.size, &options, oracle_record_result,
                                    &actual, NULL));
        assert_agreement();
        trawl_client_stream *stream;
        assert_ok(
            trawl_client_scan_stream(set, &options, oracle_record_result, &actual, &stream, NULL));
        assert_int_equal(stream_text(stream),
                         options.max_matches ? TRAWL_CLIENT_STOPPED : TRAWL_CLIENT_OK);
        assert_agreement();
    }
}

static void rewrites_agree_with_the_engine(void **state) {
    (void)state;
    for (unsigned round = 0; round < 18; round++) {
        const trawl_rewrite_options options = {
            sizeof options, .action = round % 3, .masking = round / 3 % 3,
            .replacement = round / 9 ? "<>" : NULL, .replacement_size = round / 9 * 2};
        new_text(2000);
        uint64_t count, remote_count;
        assert_ok(trawl_rewrite(scanner, text.data, text.size, &options, oracle_record_output,
                                &expected, &count, NULL));
        assert_ok(trawl_client_rewrite(set, text.data, text.size, &options, oracle_record_output,
                                       &actual, &remote_count, NULL));
        assert_int_equal(remote_count, count);
        assert_agreement();
        trawl_client_stream *stream;
        assert_ok(trawl_client_rewrite_stream(set, &options, oracle_record_output, &actual, &stream,
                                              NULL));
        assert_ok(stream_text(stream));
        assert_agreement();
    }
}

static int describe(void *context, const trawl_client_result *result) {
    char line[256];
    snprintf(line, sizeof line, "[%zu: %d found%s%s", result->document, (int)result->match_count,
             result->truncated ? " truncated" : "", result->stopped_early ? " early" : "");
    byte_buffer_append_string(context, line);
    for (size_t index = 0; result->texts && index < result->count; index++) {
        snprintf(line, sizeof line, " %.*s=%s", (int)result->texts[index].size,
                 (const char *)result->texts[index].data,
                 result->labels[index] ? result->labels[index] : "none");
        byte_buffer_append_string(context, line);
    }
    for (size_t index = 0; index < result->count_of_counts; index++) {
        const trawl_client_count *count = &result->counts[index];
        snprintf(line, sizeof line, " %u*%d=%s", count->pattern, (int)count->count,
                 count->label ? count->label : "none");
        byte_buffer_append_string(context, line);
    }
    byte_buffer_append_char(context, ']');
    return 0;
}

static void a_batch_has_texts_labels_and_counts(void **state) {
    (void)state;
    new_text(0);
    const trawl_client_bytes documents[] = {{"ushers", 6}, {NULL, 0}, {"he he", 5}};
    trawl_client_scan_options options = {sizeof options, .include_text = 1};
    assert_ok(trawl_client_scan_batch(set, documents, 3, &options, describe, &actual, NULL));
    options = (trawl_client_scan_options){sizeof options, .counts_only = 1};
    assert_ok(trawl_client_scan_batch(set, documents + 2, 1, &options, describe, &actual, NULL));
    assert_ok(trawl_client_scan_batch(set, NULL, 0, &options, describe, &actual, NULL));
    assert_string_equal(byte_buffer_string(&actual),
                        "[0: 2 found he=him hers=none][1: 0 found][2: 2 found he=him he=him]"
                        "[0: 2 found 0*2=him]");
}

static void a_full_reply_says_so(void **state) {
    (void)state;
    new_text(0);
    for (int index = 0; index < 1000; index++)
        byte_buffer_append_string(&text, "he");
    trawl_client_scan_options options = {sizeof options, .max_reply_bytes = 1024};
    assert_ok(trawl_client_scan(set, text.data, text.size, &options, describe, &actual, NULL));
    assert_string_equal(byte_buffer_string(&actual), "[0: 1000 found truncated]");
}

/* Far more goes each way than the windows hold, so both sides must read while they write. */
static void one_large_write_with_many_matches(void **state) {
    (void)state;
    new_text(6 << 20);
    const trawl_client_scan_options options = TRAWL_CLIENT_SCAN_OPTIONS_INIT;
    expect_scan(&options, text.data, text.size);
    trawl_client_stream *stream;
    assert_ok(trawl_client_scan_stream(set, NULL, oracle_record_result, &actual, &stream, NULL));
    assert_ok(trawl_client_stream_write(stream, text.data, text.size, NULL));
    assert_ok(trawl_client_stream_end(stream, NULL));
    assert_int_equal(trawl_client_stream_count(stream), expected.size / (3 * sizeof(uint64_t)));
    assert_int_equal(trawl_client_stream_write(stream, "he", 2, NULL),
                     TRAWL_CLIENT_FAILED_PRECONDITION);
    trawl_client_stream_free(stream);
    assert_agreement();
}

static int stop(void *calls, const trawl_client_result *result) {
    (void)result;
    return ++*(int *)calls;
}

static void a_flush_delivers_and_a_stop_lasts(void **state) {
    (void)state;
    int calls = 0;
    trawl_client_stream *stream;
    assert_ok(trawl_client_scan_stream(set, NULL, stop, &calls, &stream, NULL));
    assert_ok(trawl_client_stream_write(stream, "nothing at all in this line\n", 28, NULL));
    assert_ok(trawl_client_stream_flush(stream, NULL));
    assert_in_range(trawl_client_stream_settled(stream), 1, 28);
    assert_ok(trawl_client_stream_write(stream, "he said\n", 8, NULL));
    assert_int_equal(trawl_client_stream_flush(stream, NULL), TRAWL_CLIENT_STOPPED);
    assert_int_equal(trawl_client_stream_write(stream, "he", 2, NULL), TRAWL_CLIENT_STOPPED);
    assert_int_equal(trawl_client_stream_end(stream, NULL), TRAWL_CLIENT_STOPPED);
    assert_int_equal(calls, 1);
    trawl_client_stream_free(stream);
}

static void a_lost_set_is_sent_again(void **state) {
    (void)state;
    char id[SET_ID_LENGTH + 1];
    assert_true(set_id_of_list(list, id));
    for (int round = 0; round < 3; round++) {
        assert_ok(trawl_client_delete(client, id, 0, NULL));
        new_text(0);
        assert_ok(trawl_client_scan(set, "he", 2, NULL, describe, &actual, NULL));
        assert_string_equal(byte_buffer_string(&actual), "[0: 1 found]");
    }
    trawl_client_set *wrong;
    id[0] = id[0] == '0' ? '1' : '0';
    assert_ok(trawl_client_set_new(client, id, list, &wrong, NULL));
    assert_int_equal(trawl_client_scan(wrong, "he", 2, NULL, describe, &actual, NULL),
                     TRAWL_CLIENT_FAILED_PRECONDITION);
    trawl_client_set_free(wrong);
}

/* More patterns than one upload message or one page holds. */
static void a_long_list_comes_back_whole(void **state) {
    (void)state;
    trawl_list *sent, *returned;
    assert_ok(trawl_list_new(&sent, NULL));
    for (size_t index = 0; index < sizeof patterns / sizeof *patterns; index++)
        assert_ok(trawl_list_add(sent, &patterns[index], NULL));
    for (uint64_t number = 0; number < 70000; number++)
        assert_ok(trawl_list_add_literal(sent, &(uint64_t){number * 0x9e3779b97f4a7c15}, 8, NULL));
    trawl_client_set *named;
    trawl_client_set_info *info;
    assert_ok(trawl_client_compile(client, sent, "long", NULL, NULL));
    assert_ok(trawl_client_set_new(client, "long", NULL, &named, NULL));
    assert_ok(trawl_client_set_describe(named, &info, &returned, NULL));
    char sent_id[SET_ID_LENGTH + 1], returned_id[SET_ID_LENGTH + 1];
    assert_true(set_id_of_list(sent, sent_id) && set_id_of_list(returned, returned_id));
    assert_string_equal(info->id, sent_id);
    assert_string_equal(returned_id, sent_id);
    assert_int_equal(info->source, TRAWL_CLIENT_SOURCE_MEMORY);

    assert_int_equal(trawl_client_delete(client, "long", 2, NULL), TRAWL_CLIENT_ABORTED);
    assert_ok(trawl_client_delete(client, "long", 1, NULL));
    trawl_client_stream *stream;
    assert_int_equal(trawl_client_scan_stream(named, NULL, describe, &actual, &stream, NULL),
                     TRAWL_CLIENT_NOT_FOUND);
    assert_null(stream);
    assert_int_equal(trawl_client_compile(client, sent, "../long", NULL, NULL),
                     TRAWL_CLIENT_INVALID_ARGUMENT);
    trawl_client_set_info_free(info);
    trawl_client_set_free(named);
    trawl_list_free(returned);
    trawl_list_free(sent);
}

static void a_client_without_retries_finds_a_late_server(void **state) {
    (void)state;
    const trawl_client_options options = {sizeof options, .address = "unix:late",
                                          .max_attempts = 1};
    trawl_client *patient;
    int serving;
    assert_ok(trawl_client_new(&options, &patient, NULL));
    assert_int_equal(trawl_client_health(patient, NULL, &serving, NULL), TRAWL_CLIENT_UNAVAILABLE);
    assert_ok(symlink(SOCKET, "late"));
    for (int call = 0; call < 1000 && !serving; call++)
        trawl_client_health(patient, NULL, &serving, NULL);
    assert_true(serving);
    trawl_client_free(patient);
}

static int set_up(void **state) {
    (void)state;
    assert_ok(trawl_list_new(&list, NULL));
    for (size_t index = 0; index < sizeof patterns / sizeof *patterns; index++)
        assert_ok(trawl_list_add(list, &patterns[index], NULL));
    assert_ok(trawl_compile(list, NULL, &local, NULL));
    assert_ok(trawl_scanner_new(local, &scanner, NULL));
    return trawl_client_set_new(client, NULL, list, &set, NULL);
}

static int tear_down(void **state) {
    (void)state;
    trawl_client_set_free(set);
    trawl_client_free(client);
    trawl_scanner_free(scanner);
    trawl_set_free(local);
    trawl_list_free(list);
    byte_buffer_free(&text);
    byte_buffer_free(&expected);
    byte_buffer_free(&actual);
    return 0;
}

int main(void) {
    const trawl_client_options options = {sizeof options, .address = "unix:" SOCKET};
    if (trawl_client_new(&options, &client, NULL) != TRAWL_CLIENT_OK)
        return 2;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scans_agree_with_the_engine),
        cmocka_unit_test(rewrites_agree_with_the_engine),
        cmocka_unit_test(a_batch_has_texts_labels_and_counts),
        cmocka_unit_test(a_full_reply_says_so),
        cmocka_unit_test(one_large_write_with_many_matches),
        cmocka_unit_test(a_flush_delivers_and_a_stop_lasts),
        cmocka_unit_test(a_lost_set_is_sent_again),
        cmocka_unit_test(a_long_list_comes_back_whole),
        cmocka_unit_test(a_client_without_retries_finds_a_late_server)};
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
