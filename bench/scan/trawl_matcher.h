// Trawl, through its public API and with default settings.
#pragma once

#include "workload.h"

#include <memory>
#include <optional>
#include <trawl.h>

namespace bench {

struct PatternOptions {
    std::optional<trawl_case> case_mode = {}; // by default the list's own
    trawl_boundary boundary = TRAWL_BOUNDARY_NONE;
    bool with_exceptions = false;
    bool numbered_tags = false; // each three patterns in turn get the tag "0", "1", ...

    auto operator<=>(const PatternOptions &) const = default;
};

struct ScanOptions {
    trawl_mode mode = TRAWL_MODE_ALL;
    size_t chunk_bytes = 0; // if not 0, each scan is a stream that is written in such chunks
    uint64_t decode = 0;
    const char *const *tag = nullptr;
};

using TrawlSet = std::shared_ptr<const trawl_set>;

// Collects the list and compiles it.
TrawlSet compile_trawl(const PatternList &patterns, PatternOptions options = {},
                       const PatternList *exceptions = nullptr);

class TrawlMatcher {
  public:
    explicit TrawlMatcher(TrawlSet set, ScanOptions options = {});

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
