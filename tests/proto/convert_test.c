/* The engine's structs survive the trip through the wire, and their enums keep their meaning. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <wire/buffers.h>
#include <wire/convert.h>

#include <cmocka.h>

static void *sent(const ProtobufCMessage *message) {
    grpc_byte_buffer *buffer = wire_pack(message);
    void *received = wire_unpack(message->descriptor, buffer);
    grpc_byte_buffer_destroy(buffer);
    assert_non_null(received);
    return received;
}

static void a_pattern_keeps_its_options_and_an_empty_replacement(void **state) {
    (void)state;
    trawl_pattern pattern = TRAWL_PATTERN_INIT, copy;
    pattern.literal = "a\0b";
    pattern.literal_size = 3;
    pattern.case_mode = TRAWL_CASE_UNICODE;
    pattern.boundary = TRAWL_BOUNDARY_WORD;
    for (int replaced = 0; replaced < 2; replaced++) {
        pattern.replacement = replaced ? "" : NULL;
        Trawl__V1__Pattern message;
        wire_pattern_to_message(&pattern, &message);
        Trawl__V1__Pattern *received = sent(&message.base);
        assert_int_equal(received->case_mode, TRAWL__V1__CASE_MODE__CASE_MODE_UNICODE);
        assert_int_equal(received->boundary, TRAWL__V1__BOUNDARY__BOUNDARY_WORD);
        assert_true(wire_pattern_from_message(received, &copy, &(trawl_error){0}));
        assert_memory_equal(copy.literal, pattern.literal, 3);
        assert_int_equal(copy.case_mode, pattern.case_mode);
        assert_int_equal(copy.boundary, pattern.boundary);
        assert_int_equal(copy.replacement != NULL, replaced);
        wire_free(received);
    }
}

static void each_action_survives(void **state) {
    (void)state;
    trawl_rewrite_options options = TRAWL_REWRITE_OPTIONS_INIT, copy;
    for (int action = TRAWL_ACTION_REPLACE; action <= TRAWL_ACTION_REDACT; action++) {
        options.action = (trawl_action)action;
        Trawl__V1__ReplaceOptions message;
        wire_rewrite_options_to_message(&options, &message);
        assert_true(wire_rewrite_options_from_message(&message, &copy, &(trawl_error){0}));
        assert_int_equal(copy.action, action);
    }
}

static void an_enum_of_a_later_release_is_refused(void **state) {
    (void)state;
    Trawl__V1__ScanOptions message = TRAWL__V1__SCAN_OPTIONS__INIT;
    trawl_scan_options options;
    trawl_error error;
    message.offset_unit = TRAWL__V1__OFFSET_UNIT__OFFSET_UNIT_UTF16;
    assert_true(wire_scan_options_from_message(&message, &options, &error));
    assert_int_equal(options.unit, TRAWL_UNIT_UTF16);
    message.offset_unit++;
    assert_false(wire_scan_options_from_message(&message, &options, &error));
    assert_string_equal(error.message, "offset_unit is 4, but OffsetUnit goes from 0 to 3");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pattern_keeps_its_options_and_an_empty_replacement),
        cmocka_unit_test(each_action_survives),
        cmocka_unit_test(an_enum_of_a_later_release_is_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
