# Puts the whole package in python/ of the build folder, where the tests and setup.py find it.
if(NOT Python3_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python3_EXECUTABLE /usr/bin/python3) # the one that ./dev uses
endif()
find_package(Python3 3.10 QUIET COMPONENTS Interpreter Development.Module)
if(NOT Python3_FOUND)
  trawl_missing("Python 3.10 or later, with its header files" python3-dev)
endif()

set(package ${PROJECT_BINARY_DIR}/python/trawl)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS native/*.c)
Python3_add_library(trawl_python MODULE WITH_SOABI ${sources})
target_include_directories(trawl_python PRIVATE native)
target_link_libraries(trawl_python PRIVATE trawl_common trawl::static)
# The engine's symbols stay inside, so that a libtrawl in the same process cannot take their place.
target_link_options(trawl_python PRIVATE LINKER:--exclude-libs,ALL LINKER:--as-needed)
set_target_properties(trawl_python PROPERTIES
  OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package})

file(GLOB_RECURSE modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/src/trawl
     src/trawl/*.py src/trawl/*.pyi src/trawl/py.typed)
set(made "")
foreach(module ${modules})
  set(source ${CMAKE_CURRENT_SOURCE_DIR}/src/trawl/${module})
  add_custom_command(OUTPUT ${package}/${module} DEPENDS ${source} VERBATIM
    COMMAND ${CMAKE_COMMAND} -E copy ${source} ${package}/${module})
  list(APPEND made ${package}/${module})
endforeach()

find_program(PROTOC protoc)
if(PROTOC)
  set(protos ${PROJECT_SOURCE_DIR}/proto)
  file(MAKE_DIRECTORY ${package})
  add_custom_command(OUTPUT ${package}/v1/matcher_pb2.py DEPENDS ${protos}/trawl/v1/matcher.proto
    COMMAND ${PROTOC} -I ${protos} --python_out=${package}/.. trawl/v1/matcher.proto VERBATIM)
  list(APPEND made ${package}/v1/matcher_pb2.py)
else()
  message(WARNING "There is no protoc (Debian: protobuf-compiler), so the Python package will "
                  "work locally but not reach a server.")
endif()

add_custom_target(python ALL DEPENDS trawl_python ${made})
