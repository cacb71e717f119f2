add_executable(trawl-costs main.c)
target_include_directories(trawl-costs PRIVATE ${PROJECT_SOURCE_DIR}/engine/src)
target_compile_definitions(trawl-costs PRIVATE _GNU_SOURCE)
target_link_libraries(trawl-costs PRIVATE trawl::static)
