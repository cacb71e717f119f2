/* The other tests try every tier that the CPU has. This one is skipped for each tier that it lacks,
 * and marks each one that it has, so that a run's closing lines name both. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include <cmocka.h>
#include <trawl.h>

#if defined(EMULATED)
#define PLACE "under emulation"
#else
#define PLACE "on hardware"
#endif

static void assert_tier_or_skip(trawl_isa isa, const char *name) {
    trawl_list *list;
    assert_int_equal(trawl_list_new(&list, NULL), TRAWL_OK);
    assert_int_equal(trawl_list_add_literal(list, "word", 4, NULL), TRAWL_OK);
    trawl_compile_options options = {sizeof options, .isa = isa};
    trawl_set *set;
    trawl_status status = trawl_compile(list, &options, &set, NULL);
    trawl_list_free(list);
    if (status == TRAWL_ERROR_ISA && isa != TRAWL_ISA_SCALAR)
        skip();
    assert_int_equal(status, TRAWL_OK);
    assert_string_equal(trawl_set_describe(set)->isa, name);
    trawl_set_free(set);
    printf("[   TIER   ] %s %s\n", name, PLACE);
}

#define TIER_TEST(name, isa)                                                                       \
    static void the_##name##_tier(void **state) {                                                  \
        (void)state;                                                                               \
        assert_tier_or_skip(isa, #name);                                                           \
    }

TIER_TEST(scalar, TRAWL_ISA_SCALAR)
#if defined(__x86_64__)
TIER_TEST(avx2, TRAWL_ISA_AVX2)
TIER_TEST(avx512, TRAWL_ISA_AVX512)
#elif defined(__aarch64__)
TIER_TEST(neon, TRAWL_ISA_NEON)
#endif

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_scalar_tier),
#if defined(__x86_64__)
        cmocka_unit_test(the_avx2_tier),
        cmocka_unit_test(the_avx512_tier),
#elif defined(__aarch64__)
        cmocka_unit_test(the_neon_tier),
#endif
    };
#if defined(ONLY_TEST)
    cmocka_set_test_filter(ONLY_TEST);
#endif
    return cmocka_run_group_tests(tests, NULL, NULL);
}
