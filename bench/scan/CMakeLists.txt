pkg_check_modules(HYPERSCAN REQUIRED IMPORTED_TARGET libhs)

add_executable(trawl-bench
  cliffs.cc contest.cc contests.cc cost.cc hyperscan_cache.cc hyperscan_matcher.cc main.cc
  markdown.cc plain_automaton.cc report.cc results.cc sides.cc targets.cc trawl_matcher.cc
  workload.cc)
target_link_libraries(trawl-bench PRIVATE trawl::static PkgConfig::HYPERSCAN benchmark::benchmark)
