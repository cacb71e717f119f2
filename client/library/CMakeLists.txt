find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS src/*.c)
add_library(trawl_client_objects OBJECT ${sources})
target_include_directories(trawl_client_objects PUBLIC include src)
target_compile_definitions(trawl_client_objects PRIVATE _GNU_SOURCE)
target_link_libraries(trawl_client_objects PUBLIC trawl_proto Threads::Threads)

set(objects $<TARGET_OBJECTS:trawl_client_objects> $<TARGET_OBJECTS:trawl_proto>)
foreach(kind static shared)
  string(TOUPPER ${kind} library_type)
  add_library(trawl_client_${kind} ${library_type} ${objects})
  target_include_directories(trawl_client_${kind} PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(trawl_client_${kind} PUBLIC trawl_${kind}
    PRIVATE PkgConfig::GRPC PkgConfig::PROTOBUF_C Threads::Threads)
  set_target_properties(trawl_client_${kind} PROPERTIES OUTPUT_NAME trawl-client)
endforeach()
set_target_properties(trawl_client_shared PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
add_library(trawl::client ALIAS trawl_client_shared)
add_library(trawl::client_static ALIAS trawl_client_static)
