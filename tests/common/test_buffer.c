#include "examples.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

static void appends_add_up(void **state) {
    (void)state;
    byte_buffer buffer = {0};
    assert_string_equal(byte_buffer_string(&buffer), "");
    byte_buffer_append_number(&buffer, 0);
    byte_buffer_append_char(&buffer, ' ');
    byte_buffer_append_number(&buffer, UINT64_MAX);
    byte_buffer_append_string(&buffer, " 0x");
    byte_buffer_append_hex(&buffer, BYTES("\0\x9f\xff"));
    assert_string_equal(byte_buffer_string(&buffer), "0 18446744073709551615 0x009fff");
    byte_buffer_free(&buffer);
}

static void a_failure_is_remembered(void **state) {
    (void)state;
    byte_buffer buffer = {0};
    byte_buffer_append_string(&buffer, "some");
    assert_false(byte_buffer_reserve(&buffer, SIZE_MAX));
    byte_buffer_append_string(&buffer, "more");
    assert_true(buffer.failed);
    assert_string_equal(byte_buffer_string(&buffer), "");
    byte_buffer_free(&buffer);
}

/* The descriptor has 200 bytes left, of which the last is 'z'. */
static void check_limit(int descriptor, size_t limit) {
    byte_buffer buffer = {0};
    byte_buffer_append_char(&buffer, '>');
    assert_int_equal(byte_buffer_append_file(&buffer, descriptor, limit), limit < 200 ? EFBIG : 0);
    if (limit >= 200) {
        assert_int_equal(buffer.size, 201);
        assert_string_equal(byte_buffer_string(&buffer) + 200, "z");
    }
    byte_buffer_free(&buffer);
}

static void files_and_pipes_are_read_up_to_the_limit(void **state) {
    (void)state;
    static const size_t limits[] = {0, 199, 200, SIZE_MAX};
    for (size_t at = 0; at < COUNT(limits); at++) {
        int ends[2];
        assert_int_equal(pipe(ends), 0);
        dprintf(ends[1], "%200s", "z");
        close(ends[1]);
        check_limit(ends[0], limits[at]);
        close(ends[0]);

        FILE *file = tmpfile();
        dprintf(fileno(file), "%210s", "z");
        lseek(fileno(file), 10, SEEK_SET);
        check_limit(fileno(file), limits[at]);
        fclose(file);
    }
    byte_buffer buffer = {0};
    assert_int_equal(byte_buffer_append_file(&buffer, -1, 10), EBADF);
    byte_buffer_free(&buffer);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(appends_add_up),
        cmocka_unit_test(a_failure_is_remembered),
        cmocka_unit_test(files_and_pipes_are_read_up_to_the_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
