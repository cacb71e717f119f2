// Lists that could make a scan slower as they grow, though the matches stay the same.
#pragma once

#include "contest.h"

namespace bench {

// The group is "cliff", and the sides are "1x" and "100x".
std::vector<Contest> cliff_contests();

} // namespace bench
