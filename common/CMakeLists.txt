find_package(Threads REQUIRED)
trawl_require(JANSSON jansson libjansson-dev)
trawl_require(NETTLE nettle nettle-dev)
find_library(CSV_LIBRARY csv DOC "libcsv (Debian: libcsv-dev)")
if(NOT CSV_LIBRARY)
  trawl_missing(libcsv libcsv-dev)
endif()

# trawl_require_header(TARGET HEADER DEBIAN_PACKAGE): for a library that is loaded when it is first
# needed, and so is not linked.
function(trawl_require_header target header package)
  string(MAKE_C_IDENTIFIER "FOLDER_OF_${header}" folder)
  find_path(${folder} ${header})
  if(NOT ${folder})
    trawl_missing(${header} ${package})
  endif()
  target_include_directories(${target} SYSTEM PRIVATE ${${folder}})
endfunction()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_library(trawl_common STATIC ${sources})
# The engine's sources have the one UTF-8 decoder.
target_include_directories(trawl_common PUBLIC include PRIVATE src ../engine/src)
target_compile_definitions(trawl_common PRIVATE _GNU_SOURCE)
target_link_libraries(trawl_common
  PUBLIC trawl::static
  PRIVATE PkgConfig::UTF8PROC PkgConfig::JANSSON PkgConfig::NETTLE ${CSV_LIBRARY} Threads::Threads
          ${CMAKE_DL_LIBS})
trawl_require_header(trawl_common zlib.h zlib1g-dev)
trawl_require_header(trawl_common zstd.h libzstd-dev)
trawl_require_header(trawl_common lzma.h liblzma-dev)
trawl_require_header(trawl_common bzlib.h libbz2-dev)
trawl_require_header(trawl_common lz4frame.h liblz4-dev)
add_library(trawl_lists ALIAS trawl_common) # its released name
