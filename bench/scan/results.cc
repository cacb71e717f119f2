#include "results.h"

#include <algorithm>
#include <cmath>

namespace bench {
namespace {

double median(std::vector<double> values) {
    if (values.empty())
        return NAN;
    std::sort(values.begin(), values.end());
    return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

double pass_seconds(const Result::Round &round) {
    return round.seconds / round.passes;
}

} // namespace

void Result::record(int round, double seconds, double passes) {
    rounds[round].seconds += seconds;
    rounds[round].passes += passes;
}

double Result::seconds() const {
    std::vector<double> times;
    times.reserve(rounds.size());
    for (const auto &[number, round] : rounds)
        times.push_back(pass_seconds(round));
    return median(times);
}

double Result::speed_against(const Result &other) const {
    std::vector<double> ratios;
    for (const auto &[number, round] : rounds)
        if (other.rounds.contains(number))
            ratios.push_back(pass_seconds(other.rounds.at(number)) / pass_seconds(round));
    return median(ratios);
}

const Result &Results::find(const std::string &name) const {
    static const Result none;
    const auto found = by_name_.find(name);
    return found == by_name_.end() ? none : found->second;
}

} // namespace bench
