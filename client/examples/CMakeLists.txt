# The tests run these, so they are built with the tests.
if(TRAWL_TESTS)
  add_executable(example-embed c/embed.c)
  target_link_libraries(example-embed PRIVATE trawl::trawl)
  add_executable(example-remote c/remote.c)
  target_link_libraries(example-remote PRIVATE trawl::client)
  set_target_properties(example-embed example-remote PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
endif()
