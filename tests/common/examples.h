/* Tables of small files, each with the patterns and the message that it must give. */
#ifndef TESTS_COMMON_EXAMPLES_H
#define TESTS_COMMON_EXAMPLES_H

#include "outcome.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>
#include <fnmatch.h>

#define BYTES(literal) literal, sizeof(literal) - 1
#define COUNT(array) (sizeof(array) / sizeof *(array))
#define REFUSED NULL
#define SILENT NULL

typedef struct example {
    const char *data;
    size_t size;
    const char *patterns; /* as describe_list gives them */
    const char *message;  /* the only one, from after the file's name; * stands for any text */
    pattern_options options;
} example;

static inline void assert_patterns(const trawl_list *list, const char *expected) {
    byte_buffer found = {0};
    assert_non_null(list);
    describe_list(&found, list);
    assert_string_equal(byte_buffer_string(&found), expected);
    byte_buffer_free(&found);
}

static inline void check_example(const char *name, const example *test) {
    outcome result = outcome_of_reading(name, test->data, test->size, test->options);
    const char *messages = byte_buffer_string(&result.messages);
    bool as_expected =
        result.message_count == (test->message ? 1 : 0) && !result.list == !test->patterns;
    if (as_expected && test->message)
        as_expected = strncmp(messages, name, strlen(name)) == 0 &&
                      fnmatch(test->message, messages + strlen(name), FNM_NOESCAPE) == 0;
    if (!as_expected)
        fail_msg("'%s' was %s, with the messages:\n%s",
                 text_show_bytes(test->data, test->size).text, result.list ? "read" : "refused",
                 messages);
    if (test->patterns)
        assert_patterns(result.list, test->patterns);
    outcome_free(&result);
}

#define CHECK_EXAMPLES(name, examples)                                                             \
    for (size_t at = 0; at < COUNT(examples); at++)                                                \
    check_example(name, &(examples)[at])

#endif
