find_package(Threads REQUIRED)
add_executable(trawl-ceiling ceiling.c)
target_link_libraries(trawl-ceiling PRIVATE PkgConfig::GRPC Threads::Threads)
