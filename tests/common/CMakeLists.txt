add_library(common_test_support STATIC outcome.c)
target_link_libraries(common_test_support PUBLIC trawl_common)
target_compile_definitions(common_test_support PUBLIC _GNU_SOURCE)

foreach(topic buffer text set_id plain encodings tables json feeds meanings compressed sources round_trip)
  trawl_c_test(common_${topic} SOURCES test_${topic}.c LIBRARIES common_test_support)
endforeach()

trawl_fuzzer(fuzz_pattern_file SOURCES fuzz_pattern_file.c LIBRARIES common_test_support)
