# What `cmake --install` gives. Components: programs, manuals, service, libraries, development.
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/trawl)

# at_install(COMPONENT FUNCTION ARGUMENT...): calls a function of AtInstall.cmake.
function(at_install component function)
  list(JOIN ARGN "]] [[" arguments)
  install(CODE "include([[${CMAKE_CURRENT_BINARY_DIR}/AtInstall.cmake]])
                ${function}([[${arguments}]])" COMPONENT ${component})
endfunction()
configure_file(AtInstall.cmake.in AtInstall.cmake @ONLY)

# install_library(NAME TARGET_PREFIX HEADER SHARED_NAME STATIC_NAME): the last two are in trawl::.
function(install_library name prefix header shared_name static_name)
  set_target_properties(${prefix}_shared PROPERTIES EXPORT_NAME ${shared_name})
  set_target_properties(${prefix}_static PROPERTIES EXPORT_NAME ${static_name})
  install(TARGETS ${prefix}_shared ${prefix}_static EXPORT trawl-targets
    LIBRARY COMPONENT libraries NAMELINK_COMPONENT development
    ARCHIVE COMPONENT development)
  install(FILES ${PROJECT_SOURCE_DIR}/${header} TYPE INCLUDE COMPONENT development)
  at_install(development hide_internal_symbols lib${name}.a)
  at_install(development install_template ${name}.pc ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

install_library(trawl trawl engine/include/trawl.h trawl static)

install(EXPORT trawl-targets NAMESPACE trawl:: DESTINATION ${package_folder} COMPONENT development)
write_basic_package_version_file(trawl-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES trawl-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/trawl-config-version.cmake
  DESTINATION ${package_folder} COMPONENT development)

set(licence ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC RENAME copyright)
install(FILES ${licence} COMPONENT libraries)

if(NOT TRAWL_PROGRAMS)
  return()
endif()

install_library(trawl-client trawl_client client/library/include/trawl_client.h
  client client_static)
# It finds libtrawl beside itself under any prefix.
set_target_properties(trawl_client_shared PROPERTIES INSTALL_RPATH $ORIGIN)
install(FILES ${PROJECT_SOURCE_DIR}/proto/trawl/v1/matcher.proto
  DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/trawl/v1 COMPONENT development)

install(TARGETS trawl trawl-remote trawld COMPONENT programs)
install(FILES ${licence} COMPONENT programs)
at_install(service install_template trawld.service lib/systemd/system)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ TYPE DOC COMPONENT manuals)

# Manual pages and completions come from running the programs with --help.
if(NOT CMAKE_CROSSCOMPILING AND NOT TRAWL_SANITIZE)
  find_package(Python3 3.9 REQUIRED)
  set(made ${CMAKE_CURRENT_BINARY_DIR}/manuals)
  file(GLOB generator CONFIGURE_DEPENDS manuals/*.py)
  add_custom_command(OUTPUT ${made}/man/man1/trawl.1
    COMMAND ${CMAKE_COMMAND} -E rm -rf ${made}
    COMMAND Python3::Interpreter -B -m manuals ${PROJECT_VERSION} $<TARGET_FILE_DIR:trawl> ${made}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    DEPENDS trawl trawl-remote trawld ${generator} VERBATIM)
  add_custom_target(manuals ALL DEPENDS ${made}/man/man1/trawl.1)
  install(DIRECTORY ${made}/man/ TYPE MAN COMPONENT manuals)
  install(DIRECTORY ${made}/share/ TYPE DATA COMPONENT manuals)
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(debian/Package.cmake)
endif()
