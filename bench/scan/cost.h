// The time and memory that a piece of work takes.
#pragma once

#include <functional>

namespace bench {

struct Cost {
    double seconds = 0;
    double peak_bytes = 0; // how far resident memory rose
};

// CPU time, user and system: every matcher here runs on one thread and never waits.
double cpu_seconds();

// Runs the work once, starting with no freed memory at hand, as a new process would.
Cost measure_cost(const std::function<void()> &work);

} // namespace bench
