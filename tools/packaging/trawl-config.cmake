# find_package(trawl 1 REQUIRED [COMPONENTS ...]) gives trawl::trawl, and for each component a target:
#
#   static         trawl::static         needs utf8proc's development files
#   client         trawl::client
#   client_static  trawl::client_static  also needs those of gRPC and protobuf-c
include("${CMAKE_CURRENT_LIST_DIR}/trawl-targets.cmake")

# A function, to keep pkg-config's many variables from the caller.
function(_trawl_find_dependencies component)
  set(modules "")
  if(component MATCHES "static$")
    list(APPEND modules UTF8PROC=libutf8proc)
  endif()
  if(component STREQUAL "client_static")
    list(APPEND modules GRPC=grpc PROTOBUF_C=libprotobuf-c)
    find_package(Threads QUIET)
  endif()
  set(problem "")
  if(NOT TARGET trawl::${component})
    set(problem "there is no component '${component}' in this installation")
  endif()
  foreach(module ${modules})
    string(REPLACE "=" ";" module ${module})
    list(POP_FRONT module name)
    find_package(PkgConfig QUIET)
    pkg_check_modules(${name} QUIET IMPORTED_TARGET ${module})
    if(NOT TARGET PkgConfig::${name})
      set(problem "the component '${component}' needs ${module}, which pkg-config does not find")
    endif()
  endforeach()
  if(NOT problem)
    set(trawl_${component}_FOUND TRUE PARENT_SCOPE)
  elseif(trawl_FIND_REQUIRED_${component})
    set(trawl_FOUND FALSE PARENT_SCOPE)
    set(trawl_NOT_FOUND_MESSAGE "${problem}" PARENT_SCOPE)
  endif()
endfunction()

foreach(_trawl_component ${trawl_FIND_COMPONENTS})
  _trawl_find_dependencies(${_trawl_component})
endforeach()
