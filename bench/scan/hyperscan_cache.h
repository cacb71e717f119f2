// Hyperscan takes minutes over the largest list, so its databases are kept on disk, each with
// what it cost to compile.
#pragma once

#include "hyperscan_matcher.h"

namespace bench {

// Compiles and stores the database if the folder has no sound one for this list, Hyperscan version
// and CPU model. A folder that cannot be written gets a warning.
HyperscanDatabase cached_hyperscan(const PatternList &patterns, unsigned mode,
                                   const std::filesystem::path &folder);

} // namespace bench
