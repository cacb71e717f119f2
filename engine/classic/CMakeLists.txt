file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_library(trawl_classic STATIC ${sources})
# The tables are the engine's own, so this one folder sees its internal headers.
target_include_directories(trawl_classic PUBLIC include PRIVATE src ${PROJECT_SOURCE_DIR}/engine/src)
target_link_libraries(trawl_classic PUBLIC trawl_common trawl::static)
