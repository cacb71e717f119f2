# The names of HTML's character references come from Python's library, when the build is configured.
find_program(TRAWL_BUILD_PYTHON NAMES python3 python NO_CMAKE_FIND_ROOT_PATH)
if(NOT TRAWL_BUILD_PYTHON)
  trawl_missing("Python 3" python3)
endif()
set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})
execute_process(COMMAND ${TRAWL_BUILD_PYTHON} -I ${CMAKE_CURRENT_LIST_DIR}/entities.py
                        ${generated}/entities.new COMMAND_ERROR_IS_FATAL ANY)
configure_file(${generated}/entities.new ${generated}/entities.inc COPYONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/entities.py)
set_property(SOURCE ${CMAKE_CURRENT_LIST_DIR}/html.c APPEND PROPERTY INCLUDE_DIRECTORIES ${generated})
