trawl_c_test(tiers SOURCES test_tiers.c LIBRARIES trawl::static LABELS engine)

if(TRAWL_PROGRAMS AND NOT TRAWL_SANITIZE)
  trawl_pytests(test_hardening.py)
endif()
