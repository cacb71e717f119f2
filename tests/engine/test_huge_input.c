/* Offsets beyond 4 GiB. The input is untouched anonymous memory, so it costs next to none. */
#include "support/testing.h"

#include <string.h>
#include <sys/mman.h>

#define FOUR_GIB ((size_t)1 << 32)
#define INPUT_BYTES (FOUR_GIB + 4096)

static const char expected[] = "0:4294967293-4294967299 1:4294968296-4294968302";

static int map_input(void **state) {
    char *input = mmap(NULL, INPUT_BYTES, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    const size_t margin = 65536;
    if (input == MAP_FAILED || mprotect(input, margin, PROT_READ | PROT_WRITE) != 0 ||
        mprotect(input + FOUR_GIB - margin, margin + 4096, PROT_READ | PROT_WRITE) != 0)
        return 1;
    /* Some kernels give real memory for a huge page that is only read. */
    madvise(input, INPUT_BYTES, MADV_NOHUGEPAGE);
    memcpy(input + FOUR_GIB - 3, "across", sizeof "across");
    memcpy(input + FOUR_GIB + 1000, "beyond", sizeof "beyond");
    *state = input;
    return 0;
}

static int unmap_input(void **state) {
    return munmap(*state, INPUT_BYTES);
}

static void assert_scan(const char *data, size_t size, uint64_t max_matches, const char *matches) {
    engine matcher = ENGINE(EXACT("across"), WORD("beyond"));
    trawl_scan_options options = {sizeof options, .max_matches = max_matches};
    transcript found = {0};
    assert_int_equal(trawl_scan(matcher.scanner, data, size, &options, transcribe, &found, NULL),
                     max_matches ? TRAWL_STOPPED : TRAWL_OK);
    assert_string_equal(found.text, matches);
    engine_close(&matcher);
}

TEST(a_size_is_not_cut_to_32_bits) {
    char *input = *state;
    memcpy(input + 8192, "across", sizeof "across");
    assert_scan(input, INPUT_BYTES, 1, "0:8192-8198");
    memset(input + 8192, 0, sizeof "across");
}

TEST(one_call_reads_more_than_4_gib) {
    /* A million page faults can take ten seconds in a virtual machine. From Linux 5.14, this maps
     * all the pages in one go. */
    madvise(*state, INPUT_BYTES, MADV_POPULATE_READ);
    assert_scan(*state, INPUT_BYTES, 0, expected);
}

TEST(a_stream_counts_characters_past_4_gib) {
    const size_t chunk = 1 << 18;
    const char *input = *state;
    engine matcher = ENGINE(FOLDED("ACROSS"), FOLDED("BEYOND"));
    trawl_scan_options options = {sizeof options, .mode = TRAWL_MODE_LONGEST,
                                  .unit = TRAWL_UNIT_UTF16};
    trawl_stream *stream;
    assert_ok(trawl_stream_new(matcher.set, &options, &stream, NULL));
    transcript found = {0};
    for (size_t at = 0; at < INPUT_BYTES; at += chunk) {
        /* The same zeros again come from the cache. */
        const char *data = at + chunk < FOUR_GIB ? input : input + at;
        assert_ok(trawl_stream_write(stream, matcher.scanner, data,
                                     smaller(chunk, INPUT_BYTES - at), transcribe, &found, NULL));
    }
    assert_string_equal(found.text, expected);
    assert_in_range(trawl_stream_settled(stream), INPUT_BYTES - 32, INPUT_BYTES);
    trawl_stream_free(stream);
    engine_close(&matcher);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_size_is_not_cut_to_32_bits),
        cmocka_unit_test(one_call_reads_more_than_4_gib),
        cmocka_unit_test(a_stream_counts_characters_past_4_gib),
    };
    return cmocka_run_group_tests(tests, map_input, unmap_input);
}
