trawl_c_test(tiers SOURCES test_tiers.c LIBRARIES trawl::static LABELS engine)
if(TRAWL_TESTS AND CMAKE_CROSSCOMPILING_EMULATOR)
  target_compile_definitions(tiers PRIVATE EMULATED)
endif()
if(TARGET avx512_emulated)
  trawl_c_test(tiers_avx512 SOURCES test_tiers.c LIBRARIES avx512_emulated trawl::static
               LABELS engine)
  target_compile_definitions(tiers_avx512 PRIVATE EMULATED ONLY_TEST="the_avx512_tier")
endif()

if(TRAWL_PROGRAMS AND NOT TRAWL_SANITIZE)
  trawl_pytests(test_abi.py test_configure.py test_dev.py test_hardening.py test_includes.py
                test_tally.py)
endif()
