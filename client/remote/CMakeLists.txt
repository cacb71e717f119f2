pkg_check_modules(NGHTTP2 REQUIRED IMPORTED_TARGET libnghttp2)
pkg_check_modules(LIBSSL REQUIRED IMPORTED_TARGET openssl)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_executable(trawl-remote ${sources})
# It shares the address parser of the client library, and the help layout and clock of the command.
target_include_directories(trawl-remote PRIVATE src ../library/src ../command/src)
target_compile_definitions(trawl-remote PRIVATE _GNU_SOURCE)
target_link_libraries(trawl-remote PRIVATE
  trawl_command trawl::client_static trawl_proto PkgConfig::NGHTTP2 PkgConfig::LIBSSL m)
