#include "contest.h"

#include "hyperscan_matcher.h"

#include <algorithm>

namespace bench {
namespace {

void compare_matches(const Contest &contest, const Digest &own, const Results &results) {
    for (const Side &side : contest.sides) {
        const Result &other = results.find(run_name(contest.group, contest.workload, side.name));
        if (side.same_matches && other.digest && !own.agrees_with(*other.digest))
            throw std::runtime_error("its " + std::to_string(own.count) +
                                     " matches differ from the " +
                                     std::to_string(other.digest->count) + " of " + side.name);
    }
}

void take_turn(const Contest &contest, const Side &side, Turn turn, Results &results) {
    try {
        side.run(turn);
        if (side.same_matches && turn.result.digest)
            compare_matches(contest, *turn.result.digest, results);
        turn.state.SetLabel(turn.result.label);
    } catch (const PeerRefusal &refusal) {
        turn.state.SkipWithError(refusal.what());
    } catch (const std::exception &error) {
        turn.state.SkipWithError(error.what());
        turn.result.rounds.clear();
        const std::string failure =
            run_name(contest.group, contest.workload, side.name) + ": " + error.what();
        if (std::ranges::count(results.failures, failure) == 0)
            results.failures.push_back(failure);
    }
}

} // namespace

// NOLINTBEGIN(clang-analyzer-cplusplus.NewDeleteLeaks): the library owns what is registered
void register_contest(const Contest &contest, int rounds, Results &results) {
    for (int round = 0; round < rounds; round++) {
        for (const Side &side : contest.sides) {
            const std::string name = run_name(contest.group, contest.workload, side.name);
            const auto run = [=, &results](benchmark::State &state) {
                take_turn(contest, side, {state, results.at(name), round}, results);
            };
            auto *registered = benchmark::RegisterBenchmark(name.c_str(), run);
            registered->Unit(benchmark::kMillisecond)->Iterations(1)->UseManualTime();
        }
    }
}
// NOLINTEND(clang-analyzer-cplusplus.NewDeleteLeaks)

} // namespace bench
