if(TRAWL_TESTS)
  find_package(Threads REQUIRED)
  add_executable(fleet-traffic traffic.c)
  target_compile_definitions(fleet-traffic PRIVATE _GNU_SOURCE)
  target_link_libraries(fleet-traffic PRIVATE client_oracle Threads::Threads)
  set_target_properties(fleet-traffic PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
endif()

trawl_pytests(test_replicas.py test_haproxy.py)
