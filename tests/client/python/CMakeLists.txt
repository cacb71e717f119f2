# with_arrow.py is left to `./dev python spark`, since Debian 12 has neither pyarrow nor Polars.
file(GLOB files CONFIGURE_DEPENDS test_*.py)
trawl_pytests(${files})

get_property(tests DIRECTORY PROPERTY TESTS)
set_property(TEST ${tests} APPEND PROPERTY ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)

# Python itself is not sanitized, so the runtime must be loaded before it, and its objects must come
# from malloc. It never frees all that it has at exit: test_leaks.py looks for leaks instead.
if(TRAWL_TESTS AND TRAWL_SANITIZE MATCHES address)
  set(runtime libasan.so)
  if(CMAKE_C_COMPILER_ID STREQUAL Clang)
    set(runtime libclang_rt.asan-${CMAKE_SYSTEM_PROCESSOR}.so)
  endif()
  execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=${runtime}
                  OUTPUT_VARIABLE runtime OUTPUT_STRIP_TRAILING_WHITESPACE)
  set_property(TEST ${tests} APPEND PROPERTY ENVIRONMENT
    LD_PRELOAD=${runtime} PYTHONMALLOC=malloc ASAN_OPTIONS=detect_leaks=0)
endif()
