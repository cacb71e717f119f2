pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET GLOBAL jansson)
pkg_check_modules(NETTLE REQUIRED IMPORTED_TARGET GLOBAL nettle)
find_library(CSV_LIBRARY csv REQUIRED DOC "libcsv (Debian: libcsv-dev)")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_library(trawl_common STATIC ${sources})
target_include_directories(trawl_common PUBLIC include PRIVATE src)
target_compile_definitions(trawl_common PRIVATE _GNU_SOURCE)
target_link_libraries(trawl_common
  PUBLIC trawl::static
  PRIVATE PkgConfig::UTF8PROC PkgConfig::JANSSON PkgConfig::NETTLE ${CSV_LIBRARY})
add_library(trawl_lists ALIAS trawl_common) # its released name
