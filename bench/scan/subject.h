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
            patterns_ = read_patterns(workload_, workload_.list_file);
        return *patterns_;
    }
    const TrawlSet &set(PatternOptions options = {}) {
        TrawlSet &compiled = sets_[options];
        if (compiled)
            return compiled;
        PatternList exceptions(workload_.caseless);
        if (options.with_exceptions)
            exceptions = read_patterns(workload_, workload_.exception_file);
        compiled = compile_trawl(patterns(), options, &exceptions);
        return compiled;
    }
    const HyperscanDatabase &database(unsigned mode = HS_MODE_BLOCK) {
        if (!databases_.contains(mode))
            databases_[mode] = cached_hyperscan(patterns(), mode, cache_);
        return databases_[mode];
    }

  private:
    Workload workload_;
    std::filesystem::path cache_;
    std::optional<std::string> text_;
    std::optional<PatternList> patterns_;
    std::map<PatternOptions, TrawlSet> sets_;
    std::map<unsigned, HyperscanDatabase> databases_;
};

} // namespace bench
