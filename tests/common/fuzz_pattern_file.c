/* Reads any bytes in every format. The first four bytes choose the options. */
#include "outcome.h"

#include <stdlib.h>

enum {
    CHOICE_BYTES = 4
};

static void require(bool condition) {
    if (!condition)
        abort();
}

static pattern_options options_from(const uint8_t *choices) {
    static const char *const encodings[] = {NULL, NULL, "ISO-8859-1", "UTF-16LE"};
    return (pattern_options){
        .format = choices[2] % (PATTERN_FORMAT_PAIRS + 1),
        .normalize = (choices[0] >> 2 & 3) % 3,
        .encoding = encodings[choices[0] >> 4 & 3],
        .pattern_column = choices[0] & 64 ? "2" : NULL,
        .delimiter = choices[0] & 128 ? " " : NULL,
        .no_header = choices[1] & 1,
        .hex = choices[1] & 2,
        .comments = choices[1] & 4,
        .trim = choices[1] & 8,
        .literal = choices[1] & 16,
        .hide_text = choices[1] & 32,
        .refang = choices[1] & 64,
        .indicators = choices[1] & 128,
        .label_column = choices[0] & 1 ? "1" : NULL,
        .replacement_column = choices[0] & 2 ? "tags" : NULL,
        .case_mode = choices[3] & 3,
        .boundary = (choices[3] >> 2 & 7) % (TRAWL_BOUNDARY_ADDRESS + 1),
        .encodings = choices[3] >> 5,
    };
}

/* A failure has one message, and each message is a line of printable UTF-8. */
static void check_messages(const outcome *result) {
    const byte_buffer *messages = &result->messages;
    require(result->list || result->message_count == 1);
    require(text_is_utf8(messages->data, messages->size));
    size_t controls = 0;
    for (size_t at = 0; at < messages->size; at++)
        controls += (uint8_t)messages->data[at] < ' ';
    require(controls == result->message_count);
}

/* Reading a file a second time adds nothing to what the first time gave. */
static void check_twice(const uint8_t *data, size_t size, const pattern_options *options,
                        const trawl_list *once) {
    failure error;
    pattern_reader *reader = pattern_reader_new(options, &error);
    for (int round = 0; round < 2; round++)
        require(pattern_reader_add_bytes(reader, "list", data, size));
    trawl_list *twice = pattern_reader_finish(reader);
    require(trawl_list_count(twice) == trawl_list_count(once));
    trawl_list_free(twice);
}

/* The same patterns come back when LF becomes CRLF. */
static void check_crlf(const uint8_t *data, size_t size, const pattern_options *options,
                       const trawl_list *list) {
    byte_buffer file = {0};
    for (size_t at = 0; at < size; at++) {
        byte_buffer_append(&file, "\r", data[at] == '\n' && (!at || data[at - 1] != '\r'));
        byte_buffer_append(&file, &data[at], 1);
    }
    outcome result = outcome_of_reading("list", file.data, file.size, *options);
    byte_buffer before = {0};
    byte_buffer after = {0};
    describe_list(&before, list);
    describe_list(&after, result.list);
    require(strcmp(byte_buffer_string(&before), byte_buffer_string(&after)) == 0);
    byte_buffer_free(&before);
    byte_buffer_free(&after);
    byte_buffer_free(&file);
    outcome_free(&result);
}

static void check_file(const uint8_t *data, size_t size, const pattern_options *options) {
    outcome result = outcome_of_reading("list", data, size, *options);
    check_messages(&result);
    if (result.list && size && data[0] != (uint8_t)TRAWL_FILE_MAGIC[0] &&
        options->format != PATTERN_FORMAT_AUTO)
        check_twice(data, size, options, result.list);
    if (result.list && !options->encoding && text_is_utf8(data, size) && !memchr(data, 0, size))
        check_crlf(data, size, options, result.list);
    outcome_free(&result);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    /* A short run would not find a header, or the start of an object, by itself. */
    static const char *const openings[][2] = {
        [PATTERN_FORMAT_AUTO] = {"0.0.0.0 a.test\n1.1.1.1;", "a[.]test,hxxp://"},
        [PATTERN_FORMAT_PLAIN] = {"10.0.0.0/", "e\u0301\u0316"},
        [PATTERN_FORMAT_CSV] = {"pattern,label,tags,case,boundary,replacement\n",
                                "# pattern,exception,encodings\nheron,true,base64\n"},
        [PATTERN_FORMAT_TSV] = {"tags\tpattern\n", "#fields\tpattern\t"},
        [PATTERN_FORMAT_JSONL] =
            {"{\"pattern\":\"", "{\"n\":1e999,\"list\":[\"a\",{\"exception\":true,\"pattern\":1}"},
        [PATTERN_FORMAT_HOSTS] = {"0.0.0.0 ", "::1 localhost\n"},
        [PATTERN_FORMAT_PAIRS] = {"a==>", "a\n"}};
    if (size < CHOICE_BYTES)
        return 0;
    pattern_options options = options_from(data);
    check_file(data + CHOICE_BYTES, size - CHOICE_BYTES, &options);
    byte_buffer file = {0};
    byte_buffer_append_string(&file, openings[options.format][data[2] >> 7]);
    byte_buffer_append(&file, data + CHOICE_BYTES, size - CHOICE_BYTES);
    if (options.format == PATTERN_FORMAT_JSONL)
        byte_buffer_append_string(&file, data[2] >> 7 ? "]}" : "\"}");
    check_file((const uint8_t *)byte_buffer_string(&file), file.size, &options);
    byte_buffer_free(&file);
    return 0;
}
