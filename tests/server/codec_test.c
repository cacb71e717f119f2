/* Our own encoder and decoder, against protobuf-c. */
#include "unit.h"

#include "codec/input_request.h"
#include "codec/matches.h"
#include "codec/unpack.h"
#include "codec/writer.h"

#include <trawl/v1/matcher.pb-c.h>
#include <wire/buffers.h>

static void expect_rope(rope actual, const char *expected) {
    char copy[64] = "";
    assert_int_equal(actual.size, strlen(expected));
    rope_copy(actual, copy);
    assert_string_equal(copy, expected);
}

static void expect_same_bytes(const byte_buffer *ours, const ProtobufCMessage *message) {
    byte_buffer theirs = {0};
    write_fields(&theirs, message);
    assert_int_equal(ours->size, theirs.size);
    assert_memory_equal(ours->data, theirs.data, theirs.size);
    byte_buffer_free(&theirs);
}

TEST(a_request_decodes_alike_wherever_it_is_cut) {
    static const uint8_t bytes[] = "\x12\x03one\x1a\x02\x08\x02\x0a\x04name\x12\x00"
                                   "\xfd\x07wxyz\x1a\x02\x20\x01\x12\x85\x00three";
    size_t size = sizeof bytes - 1;
    input_request request = {0};
    failure why = {0};
    for (size_t first = 0; first <= size; first++) {
        for (size_t second = first; second <= size; second++) {
            const piece pieces[] = {
                {bytes, first}, {bytes + first, second - first}, {bytes + second, size - second}};
            assert_true(input_request_decode(&request, rope_of(pieces, size), 3, &why));
            assert_string_equal(request.set, "name");
            assert_string_equal(byte_buffer_string(&request.options), "\x08\x02\x20\x01");
            assert_int_equal(request.document_count, 3);
            expect_rope(request.data, "three");
            expect_rope(input_request_next_document(&request), "one");
            expect_rope(input_request_next_document(&request), "");
            expect_rope(input_request_next_document(&request), "three");
        }
    }
    assert_false(input_request_decode(&request, rope_of_bytes(bytes, size - 1), 3, &why));
    expect_failure(&why, FAILURE_INVALID_ARGUMENT, "field 2 has 5 bytes, but 4 are left");
    byte_buffer_free(&request.options);
}

TEST(long_runs_are_lent_and_short_ones_joined) {
    static const uint8_t text[] = "abcdefghijklm";
    const piece pieces[] = {{text, 1}, {text + 1, 2}, {text + 3, 9}, {text + 12, 1}};
    rope input = rope_of(pieces, 13);
    uint8_t scratch[4];
    const piece expected[] = {{scratch, 4}, {text + 4, 6}, {scratch, 3}};
    for (size_t index = 0, offset = 0; index < COUNT_OF(expected); index++) {
        piece run = rope_take_run(&input, 6, scratch, sizeof scratch);
        assert_ptr_equal(run.data, expected[index].data);
        assert_int_equal(run.size, expected[index].size);
        assert_memory_equal(run.data, text + offset, run.size);
        offset += run.size;
    }
    assert_int_equal(input.size, 0);
}

TEST(matches_encode_as_protobuf_c_encodes_them) {
    static const uint8_t text[300] = "some text";
    for (unsigned bits = 0; bits < 64; bits++) {
        uint64_t start = ((uint64_t)1 << bits) - 1, size = 1 + bits * 4;
        trawl_match match = {start, start + size, (uint32_t)(start + 1)};
        trawl_span span = {start / 2, start + 1};
        trawl_batch batch = {
            .matches = &match, .count = 1, .spans = &span, .text = text, .text_offset = start};
        Trawl__V1__Match message = TRAWL__V1__MATCH__INIT, *messages = &message;
        message.pattern = match.pattern;
        message.start = match.start;
        message.end = match.end;
        message.text = (ProtobufCBinaryData){size, (uint8_t *)text};
        message.char_start = span.start;
        message.char_end = span.end;
        Trawl__V1__ScanResponse response = TRAWL__V1__SCAN_RESPONSE__INIT;
        response.matches = &messages;
        response.n_matches = 1;

        byte_buffer out = {0};
        match_format format = {.include_text = true};
        size_t room = protobuf_c_message_get_packed_size(&response.base);
        assert_int_equal(write_matches(&out, room - 1, &format, &batch, 0, 1), 0);
        assert_int_equal(write_matches(&out, room, &format, &batch, 0, 1), 1);
        expect_same_bytes(&out, &response.base);
        byte_buffer_free(&out);
    }
}

TEST(fields_of_unknown_size_get_the_right_one) {
    static char content[20000];
    memset(content, 'x', sizeof content);
    static const size_t sizes[] = {0, 127, 128, 16383, 16384};
    for (size_t index = 0; index < 2 * COUNT_OF(sizes); index++) {
        byte_buffer out = {0};
        size_t mark = (index % 2 ? begin_long_field : begin_short_field)(&out, 1);
        byte_buffer_append(&out, content, sizes[index / 2]);
        (index % 2 ? end_long_field : end_short_field)(&out, mark);
        write_number(&out, 2, 7);
        Trawl__V1__ReplaceResponse *read =
            trawl__v1__replace_response__unpack(NULL, out.size, (const uint8_t *)out.data);
        assert_int_equal(read->data.len, sizes[index / 2]);
        assert_memory_equal(read->data.data, content, read->data.len);
        assert_int_equal(read->match_count, 7);
        wire_free(read);
        byte_buffer_free(&out);
    }
}

TEST(strings_must_be_text) {
    const ProtobufCMessageDescriptor *type = &trawl__v1__scan_request__descriptor;
    failure why = {0};
    assert_null(unpack_checked(type, rope_of_bytes("\x1a\x04\x1a\x02x\xff", 6), 6, &why));
    expect_failure(&why, FAILURE_INVALID_ARGUMENT,
                   "tags must be UTF-8 without NUL, but its "
                   "byte 1 is 0xff");
    assert_null(unpack_checked(type, rope_of_bytes("\x0a\x01x", 3), 2, &why));
    expect_failure(&why, FAILURE_RESOURCE_EXHAUSTED, "has 3 bytes, but the limit is 2");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_request_decodes_alike_wherever_it_is_cut),
                                       cmocka_unit_test(long_runs_are_lent_and_short_ones_joined),
                                       cmocka_unit_test(matches_encode_as_protobuf_c_encodes_them),
                                       cmocka_unit_test(fields_of_unknown_size_get_the_right_one),
                                       cmocka_unit_test(strings_must_be_text)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
