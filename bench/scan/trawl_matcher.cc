#include "trawl_matcher.h"

#include <stdexcept>

namespace bench {

TrawlSet compile_trawl(const PatternList &patterns, PatternOptions options) {
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    if (options.unicode_case)
        pattern.case_mode = TRAWL_CASE_UNICODE;
    else if (patterns.caseless())
        pattern.case_mode = TRAWL_CASE_ASCII;
    if (options.whole_words)
        pattern.boundary = TRAWL_BOUNDARY_WORD;

    trawl_error error{};
    trawl_list *list = nullptr;
    trawl_status status = trawl_list_new(&list, &error);
    for (size_t i = 0; status == TRAWL_OK && i < patterns.size(); i++) {
        pattern.literal = patterns[i].data();
        pattern.literal_size = patterns[i].size();
        status = trawl_list_add(list, &pattern, &error);
    }
    trawl_set *set = nullptr;
    if (status == TRAWL_OK)
        status = trawl_compile(list, nullptr, &set, &error);
    trawl_list_free(list);
    if (status != TRAWL_OK)
        throw std::runtime_error(error.message);
    return {set, trawl_set_free};
}

TrawlMatcher::TrawlMatcher(TrawlSet set, trawl_mode mode, size_t chunk_bytes)
    : set_(std::move(set)), chunk_bytes_(chunk_bytes) {
    options_.mode = mode;
    trawl_scanner *scanner = nullptr;
    check(trawl_scanner_new(set_.get(), &scanner, &error_));
    scanner_.reset(scanner, trawl_scanner_free);
    if (chunk_bytes > 0) {
        trawl_stream *opened = nullptr;
        check(trawl_stream_new(set_.get(), &options_, &opened, &error_));
        stream_.reset(opened, trawl_stream_free);
    }
}

void TrawlMatcher::stream(std::string_view text, trawl_on_batch on_batch, void *context) {
    trawl_stream_reset(stream_.get());
    for (size_t offset = 0; offset < text.size(); offset += chunk_bytes_) {
        const std::string_view chunk = text.substr(offset, chunk_bytes_);
        check(trawl_stream_write(stream_.get(), scanner_.get(), chunk.data(), chunk.size(),
                                 on_batch, context, &error_));
    }
    check(trawl_stream_end(stream_.get(), scanner_.get(), on_batch, context, &error_));
}

} // namespace bench
