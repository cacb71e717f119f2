#include "sides.h"

namespace bench {
namespace {

constexpr double TURN_SECONDS = 0.025;

} // namespace

Side one_off(const char *name, const std::function<Cost(Result &)> &work) {
    return {name,
            [=](Turn turn) {
                const Cost cost = work(turn.result);
                for ([[maybe_unused]] auto iteration : turn.state)
                    turn.state.SetIterationTime(cost.seconds);
                turn.result.record(turn.round, cost.seconds, 1);
                turn.result.peak_bytes = std::max(turn.result.peak_bytes, cost.peak_bytes);
                turn.state.counters["peak_bytes"] = cost.peak_bytes;
                turn.state.counters["held_bytes"] = turn.result.held_bytes;
            }};
}

Side repeated(const char *name, const std::function<double(Result &)> &pass) {
    return {name,
            [=](Turn turn) {
                double seconds = 0, passes = 0;
                while (seconds < TURN_SECONDS) {
                    seconds += pass(turn.result);
                    passes++;
                }
                for ([[maybe_unused]] auto iteration : turn.state)
                    turn.state.SetIterationTime(seconds / passes);
                turn.result.record(turn.round, seconds, passes);
                turn.state.SetBytesProcessed(static_cast<int64_t>(turn.result.text_bytes));
            }};
}

Side with_other_matches(Side side) {
    side.same_matches = false;
    return side;
}

} // namespace bench
