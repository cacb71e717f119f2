trawl_require(UTF8PROC libutf8proc libutf8proc-dev)
find_path(XXHASH_FOLDER xxhash.h)
if(NOT XXHASH_FOLDER)
  trawl_missing(xxhash.h libxxhash-dev)
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_library(trawl_objects OBJECT ${sources})
target_include_directories(trawl_objects PUBLIC include src)
target_link_libraries(trawl_objects PRIVATE PkgConfig::UTF8PROC)
include(src/view/entities.cmake)

# Only these files may use more than the baseline: the library picks one of them at run time.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  set(avx2 -mavx2 -mbmi -mbmi2 -mpopcnt)
  # With this optimisation GCC 12 can leave out a kernel's last vzeroupper. The caller's next SSE
  # instruction then takes 25 ns on Zen 3, which is half of a small scan.
  if(CMAKE_C_COMPILER_ID STREQUAL GNU)
    list(APPEND avx2 -fno-ipa-ra)
  endif()
  set_source_files_properties(src/simd/avx2.c PROPERTIES COMPILE_OPTIONS "${avx2}")
  set_source_files_properties(src/simd/avx512.c PROPERTIES
    COMPILE_OPTIONS "${avx2};-mavx512f;-mavx512bw;-mavx512vl;-mavx512vbmi")
endif()

# Forced inlining makes a copy of each kernel for each size, and it takes minutes to instrument
# them all. One copy reads and writes the same bytes.
if(TRAWL_SANITIZE OR CMAKE_BUILD_TYPE STREQUAL "Debug")
  file(GLOB tiers src/simd/*.c)
  set_property(SOURCE ${tiers} APPEND PROPERTY COMPILE_DEFINITIONS "TW_INLINE=static inline")
endif()

if(TRAWL_SANITIZE OR TRAWL_FUZZ)
  target_compile_definitions(trawl_objects PRIVATE TW_INSTRUMENTED)
endif()

# Tracing comparisons helps a fuzzer through a parser. Anywhere else it only takes time.
if(TRAWL_FUZZ)
  list(FILTER sources EXCLUDE REGEX "/src/setfile/[^/]*$")
  set_property(SOURCE ${sources} APPEND PROPERTY COMPILE_OPTIONS -fno-sanitize-coverage=trace-cmp)
endif()

add_library(trawl_static STATIC $<TARGET_OBJECTS:trawl_objects>)
add_library(trawl_shared SHARED $<TARGET_OBJECTS:trawl_objects>)
foreach(library trawl_static trawl_shared)
  target_include_directories(${library} PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(${library} PRIVATE PkgConfig::UTF8PROC m)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME trawl)
endforeach()
set_target_properties(trawl_shared PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
add_library(trawl::trawl ALIAS trawl_shared)
add_library(trawl::static ALIAS trawl_static)
