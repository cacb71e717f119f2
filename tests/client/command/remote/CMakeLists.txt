trawl_c_test(load_tally_test
  SOURCES tally_test.c ${PROJECT_SOURCE_DIR}/client/command/src/remote/load/tally.c
  LIBRARIES trawl_command m)

trawl_pytests(test_access.py test_health.py test_load.py test_same_output.py test_sets.py)
