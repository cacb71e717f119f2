# Finds libraries, and says what to install when one is missing.
find_package(PkgConfig REQUIRED)

# trawl_missing(WHAT DEBIAN_PACKAGE): stops the configuration.
function(trawl_missing what package)
  set(hint "")
  if(TRAWL_PROGRAMS AND NOT CMAKE_CURRENT_SOURCE_DIR MATCHES "/(engine|tests)$")
    set(hint "\nTo build libtrawl alone, which needs no gRPC, add -DTRAWL_PROGRAMS=OFF.")
  endif()
  message(FATAL_ERROR "Trawl needs ${what}. On Debian and Ubuntu: apt install ${package}${hint}")
endfunction()

# trawl_require(NAME MODULE DEBIAN_PACKAGE): makes the target PkgConfig::NAME, for every folder.
function(trawl_require name module package)
  pkg_check_modules(${name} QUIET IMPORTED_TARGET GLOBAL ${module})
  if(NOT ${name}_FOUND)
    trawl_missing("${module}, which pkg-config does not find" "${package}")
  endif()
endfunction()

# Makes PkgConfig::GRPC. C code links with grpc and gpr alone. Left to itself, pkgconf 1.8 would
# walk every path through the hundred Abseil libraries beneath them, for minutes on a current gRPC.
function(trawl_require_grpc)
  set(ENV{PKG_CONFIG_MAXIMUM_TRAVERSE_DEPTH} 2)
  trawl_require(GRPC "grpc;gpr" libgrpc-dev)
  unset(ENV{PKG_CONFIG_MAXIMUM_TRAVERSE_DEPTH})
endfunction()
