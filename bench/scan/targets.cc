#include "targets.h"

#include <sstream>

namespace bench {

std::string Series::add(const std::string &workload, double ratio) {
    if (!std::isnan(ratio)) {
        if (count == 0 || ratio < lowest) {
            lowest = ratio;
            lowest_workload = workload;
        }
        if (count == 0 || ratio > highest) {
            highest = ratio;
            highest_workload = workload;
        }
        log_sum_ += std::log(ratio);
        count++;
    }
    return figure(ratio, "x");
}

double Series::geometric_mean() const {
    return count == 0 ? NAN : std::exp(log_sum_ / static_cast<double>(count));
}

void Targets::add(const std::string &what, double value, const std::string &relation, double bound,
                  const std::string &suffix, bool met) {
    std::ostringstream target;
    target << relation << bound << suffix;
    if (!std::isnan(value))
        table_.add({what, figure(value, suffix), target.str(), met ? "yes" : "**no**"});
}

void Targets::at_least(const std::string &what, double value, double bound,
                       const std::string &suffix) {
    add(what, value, "at least ", bound, suffix, value >= bound);
}

void Targets::at_most(const std::string &what, double value, double bound,
                      const std::string &suffix) {
    add(what, value, "at most ", bound, suffix, value <= bound);
}

void Targets::mean_at_least(const std::string &what, const Series &series, double bound) {
    at_least(what + ", geometric mean of " + std::to_string(series.count), series.geometric_mean(),
             bound);
}

void Targets::each_at_least(const std::string &what, const Series &series, double bound) {
    at_least(what + ", lowest (" + series.lowest_workload + ")", series.lowest, bound);
}

} // namespace bench
