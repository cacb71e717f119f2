find_package(Threads REQUIRED)
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET zlib)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_library(trawl_command STATIC ${sources})
target_include_directories(trawl_command PUBLIC include PRIVATE src)
target_compile_definitions(trawl_command PRIVATE _GNU_SOURCE TRAWL_VERSION="${PROJECT_VERSION}")
target_link_libraries(trawl_command PUBLIC trawl_common trawl_static
  PRIVATE PkgConfig::UTF8PROC PkgConfig::ZLIB Threads::Threads)

add_executable(trawl main.c)
target_link_libraries(trawl PRIVATE trawl_command)
