// A contest is the sides of one group on one workload. They take turns, so that whatever else
// the machine does falls on all of them alike.
#pragma once

#include "results.h"

#include <benchmark/benchmark.h>
#include <functional>

namespace bench {

// One side's turn in one round. The side times itself.
struct Turn {
    benchmark::State &state;
    Result &result;
    int round;
};

struct Side {
    std::string name;
    std::function<void(Turn)> run;
    bool same_matches = true; // as every other side that says so
};

struct Contest {
    std::string group;
    std::string workload;
    std::vector<Side> sides;
};

// Registers the runs with Google Benchmark. Errors and differing matches go to results.failures.
void register_contest(const Contest &contest, int rounds, Results &results);

} // namespace bench
