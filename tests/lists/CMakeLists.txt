add_library(lists_test_support STATIC outcome.c)
target_link_libraries(lists_test_support PUBLIC trawl_lists)
target_compile_definitions(lists_test_support PUBLIC _GNU_SOURCE)

foreach(topic buffer text set_id plain encodings tables json sources round_trip)
  trawl_c_test(test_lists_${topic} SOURCES test_${topic}.c LIBRARIES lists_test_support)
endforeach()

trawl_fuzzer(fuzz_pattern_file SOURCES fuzz_pattern_file.c LIBRARIES lists_test_support)
