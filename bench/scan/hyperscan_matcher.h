// Hyperscan at its fastest: the literal API, tuned for this CPU, in block mode unless the text is a
// stream, and without start-of-match tracking, since a literal's start follows from its end.
#pragma once

#include "cost.h"
#include "workload.h"

#include <hs.h>
#include <memory>
#include <stdexcept>

namespace bench {

// A list that Hyperscan does not accept. That is a result, not a failure of the benchmark.
struct PeerRefusal : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct HyperscanDatabase {
    std::shared_ptr<hs_database_t> compiled;
    Cost cost;

    size_t bytes() const;
};

HyperscanDatabase compile_hyperscan(const PatternList &patterns, unsigned mode = HS_MODE_BLOCK);

class HyperscanMatcher {
  public:
    // With a chunk size, each scan is a stream that is written in chunks of that size.
    HyperscanMatcher(const HyperscanDatabase &database, const PatternList &patterns,
                     size_t chunk_bytes = 0);

    template <class Sink> void scan(std::string_view text, Sink &sink) {
        Delivery<Sink> delivery{sink, patterns_};
        if (chunk_bytes_ > 0)
            stream(text, deliver<Sink>, &delivery);
        else if (hs_scan(database_.get(), text.data(), static_cast<unsigned>(text.size()), 0,
                         scratch_.get(), deliver<Sink>, &delivery) != HS_SUCCESS)
            throw std::runtime_error("hs_scan failed");
        sink = delivery.sink;
    }
    size_t scratch_bytes() const;

  private:
    template <class Sink> struct Delivery {
        Sink sink;
        const PatternList *patterns;
    };

    // The compiler drops the look-up of the length for a sink that ignores the start.
    template <class Sink>
    static int deliver(unsigned pattern, unsigned long long /*from*/, unsigned long long end,
                       unsigned /*flags*/, void *context) {
        auto *delivery = static_cast<Delivery<Sink> *>(context);
        delivery->sink.add(pattern, end - (*delivery->patterns)[pattern].size(), end);
        return 0;
    }

    void stream(std::string_view text, match_event_handler on_match, void *context);

    std::shared_ptr<hs_database_t> database_;
    std::shared_ptr<hs_scratch_t> scratch_;
    const PatternList *patterns_;
    size_t chunk_bytes_;
};

} // namespace bench
