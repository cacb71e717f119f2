find_package(Threads REQUIRED)
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET zlib)
pkg_check_modules(NGHTTP2 REQUIRED IMPORTED_TARGET libnghttp2)
pkg_check_modules(LIBSSL REQUIRED IMPORTED_TARGET openssl)

# One tree makes two programs: only trawl-remote has src/remote/, and with it gRPC.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
file(GLOB_RECURSE remote_sources CONFIGURE_DEPENDS src/remote/*.c)
list(REMOVE_ITEM sources ${remote_sources})

add_library(trawl_command STATIC ${sources})
target_include_directories(trawl_command PUBLIC src)
target_compile_definitions(trawl_command PRIVATE _GNU_SOURCE TRAWL_VERSION="${PROJECT_VERSION}")
target_link_libraries(trawl_command PUBLIC trawl_common trawl_static
  PRIVATE trawl_classic PkgConfig::UTF8PROC PkgConfig::ZLIB Threads::Threads)

add_executable(trawl main.c)
target_link_libraries(trawl PRIVATE trawl_command)

add_executable(trawl-remote ${remote_sources})
target_compile_definitions(trawl-remote PRIVATE _GNU_SOURCE)
target_link_libraries(trawl-remote PRIVATE
  trawl_command trawl::client_static trawl_proto PkgConfig::NGHTTP2 PkgConfig::LIBSSL m)
