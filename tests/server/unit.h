/* What the server's unit tests share. */
#ifndef TESTS_SERVER_UNIT_H
#define TESTS_SERVER_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>
#undef fail /* the server has a macro of this name */

#include "base/failure.h"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define TEST(name) static void name(void **state __attribute__((unused)))

/* Checks the failure, and clears it for the next use. */
static inline void expect_failure(failure *why, int code, const char *words) {
    assert_int_equal(why->code, code);
    if (!strstr(why->message, words))
        assert_string_equal(why->message, words);
    why->code = FAILURE_NONE;
}

#endif
