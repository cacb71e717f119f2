// Trawl, through its public API and with default settings.
#pragma once

#include "workload.h"

#include <memory>
#include <trawl.h>

namespace bench {

struct PatternOptions {
    bool unicode_case = false;
    bool whole_words = false;

    auto operator<=>(const PatternOptions &) const = default;
};

using TrawlSet = std::shared_ptr<const trawl_set>;

// Collects the list and compiles it.
TrawlSet compile_trawl(const PatternList &patterns, PatternOptions options = {});

class TrawlMatcher {
  public:
    // With a chunk size, each scan is a stream that is written in chunks of that size.
    explicit TrawlMatcher(TrawlSet set, trawl_mode mode = TRAWL_MODE_ALL, size_t chunk_bytes = 0);

    template <class Sink> void scan(std::string_view text, Sink &sink) {
        if (stream_)
            stream(text, deliver<Sink>, &sink);
        else
            check(trawl_scan(scanner_.get(), text.data(), text.size(), &options_, deliver<Sink>,
                             &sink, &error_));
    }
    size_t scratch_bytes() const {
        return trawl_scanner_bytes(scanner_.get());
    }

  private:
    template <class Sink> static int deliver(void *context, const trawl_batch *batch) {
        Sink sink = *static_cast<Sink *>(context);
        for (size_t i = 0; i < batch->count; i++)
            sink.add(batch->matches[i].pattern, batch->matches[i].start, batch->matches[i].end);
        *static_cast<Sink *>(context) = sink;
        return 0;
    }
    void stream(std::string_view text, trawl_on_batch on_batch, void *context);
    void check(trawl_status status) const {
        if (status != TRAWL_OK)
            throw std::runtime_error(error_.message);
    }

    TrawlSet set_;
    std::shared_ptr<trawl_scanner> scanner_;
    std::shared_ptr<trawl_stream> stream_;
    trawl_scan_options options_ = TRAWL_SCAN_OPTIONS_INIT;
    trawl_error error_{};
    size_t chunk_bytes_;
};

} // namespace bench
