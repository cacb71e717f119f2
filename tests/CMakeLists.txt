trawl_require(CMOCKA cmocka libcmocka-dev)
set(TRAWL_PYTHON /usr/bin/python3 CACHE FILEPATH "A Python that has pytest and grpcio")

# Where ./dev puts buf, promtool and haproxy, and where Debian puts haproxy.
set(tool_folders tools/node/node_modules/.bin .tools/usr/bin .tools/usr/sbin)
list(TRANSFORM tool_folders PREPEND ${PROJECT_SOURCE_DIR}/)
list(APPEND tool_folders /usr/sbin)
list(TRANSFORM tool_folders PREPEND "PATH=path_list_append:" OUTPUT_VARIABLE TRAWL_TOOL_PATH)

# Labels: `threads` puts a test in the ThreadSanitizer run, `unsanitized` keeps it out of the
# AddressSanitizer run, and `large` keeps it out of the emulated ARM64 run.

# trawl_c_test(NAME SOURCES ... [LIBRARIES ...] [LABELS ...]): a cmocka program.
function(trawl_c_test name)
  cmake_parse_arguments(arg "" "" "SOURCES;LIBRARIES;LABELS" ${ARGN})
  if(TRAWL_TESTS)
    add_executable(${name} ${arg_SOURCES})
    target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} PkgConfig::CMOCKA)
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
    if(TRAWL_SANITIZE STREQUAL "thread" AND NOT "threads" IN_LIST arg_LABELS)
      set_target_properties(${name} PROPERTIES EXCLUDE_FROM_ALL ON)
      set(disabled DISABLED ON)
    endif()
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600 LABELS "${arg_LABELS}" ${disabled})
  endif()
endfunction()

# trawl_pytests(FILE... [LABELS ...]): each file is one test, run against the programs in
# $TRAWL_BUILD_DIR/bin.
function(trawl_pytests)
  cmake_parse_arguments(arg "" "" "LABELS" ${ARGN})
  if(TRAWL_TESTS)
    foreach(file ${arg_UNPARSED_ARGUMENTS})
      get_filename_component(path ${file} ABSOLUTE)
      file(RELATIVE_PATH name ${PROJECT_SOURCE_DIR}/tests ${path})
      # A case that hangs shows where, before CTest ends it.
      add_test(NAME ${name} COMMAND ${TRAWL_PYTHON} -B -m pytest -q -p no:cacheprovider
                                    -o faulthandler_timeout=120 ${path})
      set_tests_properties(${name} PROPERTIES TIMEOUT 600 LABELS "python;${arg_LABELS}"
        ENVIRONMENT_MODIFICATION "${TRAWL_TOOL_PATH}"
        ENVIRONMENT "TRAWL_BUILD_DIR=${PROJECT_BINARY_DIR};TRAWL_SANITIZE=${TRAWL_SANITIZE}")
    endforeach()
  endif()
endfunction()

add_custom_target(fuzzers)

# trawl_fuzzer(NAME SOURCES ... [LIBRARIES ...] [RUNS N]): a libFuzzer target and its seeded run.
function(trawl_fuzzer name)
  cmake_parse_arguments(arg "" "RUNS" "SOURCES;LIBRARIES" ${ARGN})
  if(TRAWL_FUZZ)
    if(NOT arg_RUNS)
      set(arg_RUNS 20000)
    endif()
    add_executable(${name} ${arg_SOURCES})
    target_link_libraries(${name} PRIVATE ${arg_LIBRARIES})
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
    add_dependencies(fuzzers ${name})
    add_test(NAME ${name} COMMAND ${name} -seed=1 -runs=${arg_RUNS} -max_total_time=15)
    set_tests_properties(${name} PROPERTIES LABELS fuzz)
  else()
    # Never built: it gives clang-tidy the fuzzer's flags.
    add_library(${name}_flags OBJECT EXCLUDE_FROM_ALL ${arg_SOURCES})
    target_link_libraries(${name}_flags PRIVATE ${arg_LIBRARIES})
  endif()
endfunction()

add_subdirectory(engine)
add_subdirectory(tools)
if(TRAWL_PROGRAMS)
  add_subdirectory(common)
  add_subdirectory(engine/classic)
  add_subdirectory(proto)
  add_subdirectory(server)
  add_subdirectory(client)
  add_subdirectory(docs)
endif()
if(TRAWL_PROGRAMS AND TRAWL_PYTHON_PACKAGE)
  add_subdirectory(client/python)
endif()
if(TRAWL_PROGRAMS AND TRAWL_INSTALL AND NOT TRAWL_SANITIZE)
  add_subdirectory(tools/packaging)
  add_subdirectory(docker)
endif()
