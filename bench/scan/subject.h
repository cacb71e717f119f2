// One workload and all that is made from it, each part on first use: a filtered run loads and
// compiles only what it needs.
#pragma once

#include "hyperscan_cache.h"
#include "trawl_matcher.h"

#include <map>
#include <optional>

namespace bench {

class Subject {
  public:
    Subject(Workload workload, std::filesystem::path cache)
        : workload_(std::move(workload)), cache_(std::move(cache)) {}

    const Workload &workload() const {
        return workload_;
    }
    const std::string &text() {
        if (!text_)
            text_ = read_file(workload_.text_file);
        return *text_;
    }
    const PatternList &patterns() {
        if (!patterns_)
            patterns_ = read_patterns(workload_);
        return *patterns_;
    }
    const TrawlSet &set(PatternOptions options = {}) {
        TrawlSet &compiled = sets_[options];
        if (!compiled)
            compiled = compile_trawl(patterns(), options);
        return compiled;
    }
    const HyperscanDatabase &database() {
        if (!database_)
            database_ = cached_hyperscan(patterns(), cache_);
        return *database_;
    }

  private:
    Workload workload_;
    std::filesystem::path cache_;
    std::optional<std::string> text_;
    std::optional<PatternList> patterns_;
    std::map<PatternOptions, TrawlSet> sets_;
    std::optional<HyperscanDatabase> database_;
};

} // namespace bench
