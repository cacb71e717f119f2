# These subcommands are part of the command, and use its reader and its option tables.
file(GLOB sources CONFIGURE_DEPENDS src/*.c)
target_sources(trawl_command PRIVATE ${sources})
target_include_directories(trawl_command PRIVATE include)
target_link_libraries(trawl_command PRIVATE trawl_classic)
