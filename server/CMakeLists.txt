find_package(Threads REQUIRED)
pkg_check_modules(SERVER_LIBRARIES REQUIRED IMPORTED_TARGET GLOBAL
                  hwloc libmicrohttpd gnutls jansson libssl libcrypto nettle zlib)

# What reflection serves. Its own v1alpha, which older tools ask for, is v1 under another name.
set(descriptors ${CMAKE_CURRENT_BINARY_DIR}/descriptors)
set(standard ${PROJECT_SOURCE_DIR}/proto/standard)
file(GLOB_RECURSE proto_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/proto/*.proto)
file(READ ${standard}/grpc/reflection/v1/reflection.proto reflection)
string(REPLACE "grpc.reflection.v1" "grpc.reflection.v1alpha" reflection "${reflection}")
file(CONFIGURE OUTPUT grpc/reflection/v1alpha/reflection.proto CONTENT "${reflection}")
add_custom_command(OUTPUT ${descriptors}.bin
  COMMAND ${PROTOC} -I ${standard} -I ${PROJECT_SOURCE_DIR}/proto -I ${CMAKE_CURRENT_BINARY_DIR}
          --include_source_info --descriptor_set_out=${descriptors}.bin
          trawl/v1/matcher.proto grpc/health/v1/health.proto
          grpc/reflection/v1/reflection.proto grpc/reflection/v1alpha/reflection.proto
  DEPENDS ${proto_files} VERBATIM)

# Each of these files is built in as a `piece`: page.js as embedded_page_js.
file(GLOB page CONFIGURE_DEPENDS src/http/page/*)
foreach(input ${descriptors}.bin ${CMAKE_CURRENT_SOURCE_DIR}/src/http/openapi.json ${page})
  get_filename_component(name ${input} NAME)
  string(MAKE_C_IDENTIFIER embedded_${name} name)
  add_custom_command(OUTPUT ${name}.c DEPENDS ${input} embed.cmake VERBATIM
    COMMAND ${CMAKE_COMMAND} -DINPUT=${input} -DNAME=${name}
            -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake)
  list(APPEND embedded ${CMAKE_CURRENT_BINARY_DIR}/${name}.c)
endforeach()

file(GLOB sources CONFIGURE_DEPENDS src/*/*.c src/*/*/*.c)
add_library(trawl_server STATIC ${sources} ${embedded})
target_include_directories(trawl_server PUBLIC src)
target_compile_definitions(trawl_server PUBLIC _GNU_SOURCE)

# For src/shims/abseil.c.
pkg_get_variable(abseil_headers absl_base includedir)
if(EXISTS ${abseil_headers}/absl/base/options.h)
  file(STRINGS ${abseil_headers}/absl/base/options.h abseil_namespace
       REGEX "^#define ABSL_OPTION_INLINE_NAMESPACE_NAME ")
  string(REGEX REPLACE ".* " "" abseil_namespace "${abseil_namespace}")
endif()
target_compile_definitions(trawl_server PUBLIC ABSEIL_NAMESPACE="${abseil_namespace}")

trawl_require(LIBPQ libpq libpq-dev)
target_link_libraries(trawl_server
  PUBLIC trawl_common trawl_proto PkgConfig::SERVER_LIBRARIES Threads::Threads
         PkgConfig::LIBPQ ${CMAKE_DL_LIBS})

add_executable(trawld src/main.c src/daemon.c)
target_link_libraries(trawld PRIVATE trawl_server)
