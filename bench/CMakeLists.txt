find_package(benchmark REQUIRED)

# GCC 12 warns falsely about overlapping copies inside std::string in C++20.
add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-restrict>)

add_subdirectory(costs)
add_subdirectory(scan)
if(TRAWL_PROGRAMS)
  add_subdirectory(rpc)
  add_subdirectory(classic)
endif()
