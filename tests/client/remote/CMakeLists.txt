trawl_c_test(load_tally_test
  SOURCES tally_test.c ${PROJECT_SOURCE_DIR}/client/remote/src/load/tally.c
  LIBRARIES trawl_command m)
if(TRAWL_TESTS)
  target_include_directories(load_tally_test PRIVATE ${PROJECT_SOURCE_DIR}/client/remote/src)
endif()

trawl_pytests(test_access.py test_health.py test_load.py test_same_output.py test_sets.py)
