add_executable(trawl-ceiling ceiling.c)
target_link_libraries(trawl-ceiling PRIVATE trawl_server)
