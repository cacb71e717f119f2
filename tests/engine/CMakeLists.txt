set(TRAWL_UNICODE_DIR /usr/share/unicode CACHE PATH "The Unicode Character Database, for the tests")
find_package(Threads REQUIRED)

set(default_rounds 100)
if(TRAWL_SANITIZE)
  set(default_rounds 30) # each round takes several times as long
endif()

# The reference matcher and all that compares the engine with it. It sees only the public header.
add_library(engine_test_support STATIC
  support/buffer.c support/compare.c support/configurations.c support/cuts.c support/dice.c
  support/everything.c support/feeder.c
  support/invent.c support/occurrences.c support/problem.c support/reference.c support/trial.c
  support/trial_scan.c support/unicode.c)
target_include_directories(engine_test_support PUBLIC .)
target_compile_definitions(engine_test_support
  PUBLIC _GNU_SOURCE PRIVATE UNICODE_DIR="${TRAWL_UNICODE_DIR}" DEFAULT_ROUNDS=${default_rounds})
target_link_libraries(engine_test_support PUBLIC trawl_static)
if(TRAWL_FUZZ)
  # Only the engine's coverage should steer a fuzzer.
  target_compile_options(engine_test_support PRIVATE -fno-sanitize=fuzzer-no-link)
endif()

set(wrap_blocks -Wl,--wrap=malloc,--wrap=calloc,--wrap=aligned_alloc,--wrap=free)
trawl_fuzzer(fuzz_matcher SOURCES fuzz_matcher.c fuzz_speed.c
  LIBRARIES engine_test_support ${wrap_blocks} RUNS 2000)
trawl_fuzzer(fuzz_views SOURCES fuzz_views.c fuzz_speed.c
  LIBRARIES engine_test_support ${wrap_blocks} RUNS 5000)
trawl_fuzzer(fuzz_addresses SOURCES fuzz_addresses.c LIBRARIES engine_test_support)

# The search's own tests go behind the public header, to force each screen and hasten the learning.
add_library(search_trial STATIC search/invent.c search/trial.c)
target_include_directories(search_trial PUBLIC ${PROJECT_SOURCE_DIR}/engine/src)
target_link_libraries(search_trial PUBLIC engine_test_support)
if(TRAWL_FUZZ)
  target_compile_options(search_trial PRIVATE -fno-sanitize=fuzzer-no-link)
endif()
trawl_fuzzer(fuzz_search SOURCES search/fuzz_search.c fuzz_speed.c
  LIBRARIES search_trial ${wrap_blocks} RUNS 1000)
trawl_fuzzer(fuzz_set_file SOURCES fuzz_set_file.c set_file_builder.c
             LIBRARIES engine_test_support)

if(NOT TRAWL_TESTS)
  return()
endif()

add_library(engine_testing STATIC support/testing.c)
target_link_libraries(engine_testing PUBLIC engine_test_support PkgConfig::CMOCKA)
add_custom_target(engine_tests)

# engine_test(NAME [SOURCES ...] [LIBRARIES ...] [LABELS ...]): the program of test_NAME.c.
function(engine_test name)
  cmake_parse_arguments(arg "" "" "SOURCES;LIBRARIES;LABELS" ${ARGN})
  trawl_c_test(engine_${name} SOURCES test_${name}.c ${arg_SOURCES}
               LIBRARIES engine_testing ${arg_LIBRARIES} LABELS engine ${arg_LABELS})
  add_dependencies(engine_tests engine_${name})
  # Thousands of scanners come and go. Reusing their memory saves page faults, and leaves it dirty.
  set_tests_properties(engine_${name} PROPERTIES ENVIRONMENT
    GLIBC_TUNABLES=glibc.malloc.mmap_threshold=33554432:glibc.malloc.trim_threshold=268435456)
endfunction()

set(wrap_allocator ${wrap_blocks} -Wl,--wrap=realloc)

engine_test(adaptation)
engine_test(allocation SOURCES heap.c LIBRARIES ${wrap_allocator} LABELS large)
engine_test(cases SOURCES cases.c)
engine_test(compile)
engine_test(compile_limits SOURCES heap.c LIBRARIES ${wrap_allocator})
engine_test(documents)
engine_test(floods SOURCES heap.c LIBRARIES ${wrap_allocator})
engine_test(hostile)
engine_test(huge_input LABELS large)
engine_test(list)
engine_test(literals)
engine_test(memory SOURCES heap.c LIBRARIES ${wrap_allocator})
engine_test(random)
engine_test(rewrite)
engine_test(scan)
engine_test(search LIBRARIES search_trial)
engine_test(set_file SOURCES set_file_builder.c)
engine_test(stream)
engine_test(threads LIBRARIES Threads::Threads LABELS threads)
engine_test(unicode)

target_compile_definitions(engine_set_file PRIVATE
  FIXTURE_DIR="${CMAKE_CURRENT_SOURCE_DIR}/fixtures")

# What patterns mean, against references in Python.
add_executable(engine_probe meaning/probe.c)
target_link_libraries(engine_probe PRIVATE engine_test_support)
set_target_properties(engine_probe PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
add_dependencies(engine_tests engine_probe)
set(pytests meaning/test_examples.py meaning/test_random.py meaning/test_tables.py)
trawl_pytests(${pytests})
list(TRANSFORM pytests PREPEND engine/)
list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " emulator)
set_property(TEST ${pytests} APPEND PROPERTY ENVIRONMENT TRAWL_UNICODE_DIR=${TRAWL_UNICODE_DIR}
                                                         "TRAWL_EMULATOR=${emulator}")
set_property(TEST engine/meaning/test_tables.py APPEND PROPERTY LABELS large)

# These two objects take the place of the library's own, so that any CPU runs the AVX-512 kernels.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64" AND NOT TRAWL_SANITIZE)
  set(simd ${PROJECT_SOURCE_DIR}/engine/src/simd)
  add_library(avx512_emulated OBJECT ${simd}/avx512.c ${simd}/tier.c)
  target_include_directories(avx512_emulated PRIVATE ${simd}/.. ${PROJECT_SOURCE_DIR}/engine/include)
  target_compile_definitions(avx512_emulated PRIVATE TW_EMULATE_AVX512)
  target_compile_options(avx512_emulated PRIVATE -O1 -Wno-psabi)
  set_target_properties(avx512_emulated PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  foreach(name search random)
    trawl_c_test(engine_${name}_avx512 SOURCES test_${name}.c support/configurations.c
                 LIBRARIES avx512_emulated engine_testing search_trial LABELS engine)
    target_compile_definitions(engine_${name}_avx512 PRIVATE ONLY_EMULATED_AVX512)
    add_dependencies(engine_tests engine_${name}_avx512)
  endforeach()
  set_tests_properties(engine_random_avx512 PROPERTIES ENVIRONMENT TRAWL_TEST_ROUNDS=10)
endif()
