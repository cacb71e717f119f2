pkg_check_modules(PROTOBUF_C REQUIRED IMPORTED_TARGET GLOBAL libprotobuf-c)
find_program(PROTOC protoc REQUIRED)

set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
file(GLOB_RECURSE proto_files CONFIGURE_DEPENDS *.proto)
set(protoc ${PROTOC} -I ${CMAKE_CURRENT_SOURCE_DIR}/standard -I ${CMAKE_CURRENT_SOURCE_DIR})
set(protos trawl/v1/matcher.proto grpc/health/v1/health.proto grpc/reflection/v1/reflection.proto)
list(TRANSFORM protos REPLACE "(.*)\\.proto" "${generated}/\\1.pb-c.c" OUTPUT_VARIABLE sources)
list(TRANSFORM protos REPLACE "(.*)\\.proto" "${generated}/\\1.pb-c.h" OUTPUT_VARIABLE headers)
file(MAKE_DIRECTORY ${generated})
add_custom_command(OUTPUT ${sources} ${headers}
  COMMAND ${protoc} --c_out=${generated} ${protos}
  DEPENDS ${proto_files} VERBATIM)

add_library(trawl_proto STATIC ${sources} ${headers} wire/buffers.c wire/convert.c
  wire/endpoint.c wire/grpc_api.c)
target_include_directories(trawl_proto PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(trawl_proto SYSTEM PUBLIC ${generated})
string(REGEX MATCH "^[0-9]+" grpc_core_major "${GRPC_grpc_VERSION}")
target_compile_definitions(trawl_proto PUBLIC GRPC_CORE_MAJOR=${grpc_core_major}
                                       PRIVATE _GNU_SOURCE)
target_link_libraries(trawl_proto PUBLIC trawl::static PkgConfig::GRPC PkgConfig::PROTOBUF_C)
