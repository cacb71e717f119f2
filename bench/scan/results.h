// What the runs measured. A run is named GROUP/WORKLOAD/SIDE, and the sides of one group and
// workload take turns, round after round.
#pragma once

#include "sink.h"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace bench {

struct Result {
    struct Round {
        double seconds = 0;
        double passes = 0;
    };

    std::map<int, Round> rounds;
    std::optional<Digest> digest;
    double pattern_count = 0;
    double text_bytes = 0;
    double held_bytes = 0; // by the set, or by the scanner
    double peak_bytes = 0;
    std::string label;

    void record(int round, double seconds, double passes);

    // The median over the rounds of the time for one pass; NaN if nothing ran.
    double seconds() const;

    // The median over the rounds of how many times as fast as the other this was; NaN if either
    // did not run. Pairing the rounds cancels the drift of a shared machine.
    double speed_against(const Result &other) const;
};

class Results {
  public:
    Result &at(const std::string &name) {
        return by_name_[name];
    }
    // An empty result if there is none of that name.
    const Result &find(const std::string &name) const;

    std::vector<std::string> failures;

  private:
    std::map<std::string, Result> by_name_;
};

inline std::string run_name(const std::string &group, const std::string &workload,
                            const std::string &side) {
    return group + "/" + workload + "/" + side;
}

} // namespace bench
