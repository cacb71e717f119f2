add_executable(trawl-classic-bench main.c runners.c)
target_compile_definitions(trawl-classic-bench PRIVATE _GNU_SOURCE)
target_link_libraries(trawl-classic-bench PRIVATE trawl_classic ${CMAKE_DL_LIBS})
