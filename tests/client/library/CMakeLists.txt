trawl_c_test(client_arguments_test SOURCES arguments_test.c LIBRARIES trawl::client)

if(TRAWL_TESTS)
  add_library(client_oracle STATIC oracle.c)
  target_include_directories(client_oracle PUBLIC .)
  target_link_libraries(client_oracle PUBLIC trawl::client_static trawl_common)

  # test_calls.py starts a server and runs this against it.
  add_executable(client-calls calls.c)
  target_compile_definitions(client-calls PRIVATE _GNU_SOURCE)
  target_link_libraries(client-calls PRIVATE client_oracle PkgConfig::CMOCKA)
  set_target_properties(client-calls PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
endif()

trawl_pytests(test_calls.py test_faults.py test_old_server.py)
