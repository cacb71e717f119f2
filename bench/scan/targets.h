// The table that sets the results beside the project's targets.
#pragma once

#include "markdown.h"

#include <cmath>

namespace bench {

// One ratio for each workload that ran.
class Series {
  public:
    // Ignores NaN. Returns the ratio as text.
    std::string add(const std::string &workload, double ratio);

    double geometric_mean() const;

    size_t count = 0;
    double lowest = NAN;
    double highest = NAN;
    std::string lowest_workload;
    std::string highest_workload;

  private:
    double log_sum_ = 0;
};

// Each method does nothing for a figure that was not measured.
class Targets {
  public:
    void at_least(const std::string &what, double value, double bound,
                  const std::string &suffix = "x");
    void at_most(const std::string &what, double value, double bound,
                 const std::string &suffix = "x");
    void mean_at_least(const std::string &what, const Series &series, double bound);
    void each_at_least(const std::string &what, const Series &series, double bound);

    std::string render() const {
        return table_.render();
    }

  private:
    void add(const std::string &what, double value, const std::string &relation, double bound,
             const std::string &suffix, bool met);

    Table table_{"Targets", {"what", "measured", "target", "met"}};
};

} // namespace bench
