// What is measured against what.
#pragma once

#include "contest.h"
#include "subject.h"

namespace bench {

// The subject must outlive them.
std::vector<Contest> contests_for(Subject &subject);

} // namespace bench
