add_compile_definitions(_GNU_SOURCE)
foreach(name facts traces stream)
  trawl_c_test(classic_${name} SOURCES test_${name}.c support.c LIBRARIES trawl_classic)
endforeach()
