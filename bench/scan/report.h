#pragma once

#include "results.h"
#include "workload.h"

namespace bench {

// Markdown: a table for each group that ran, then the targets. Empty if nothing ran.
std::string report(const std::vector<Workload> &workloads, const Results &results);

} // namespace bench
