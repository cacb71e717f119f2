#include "trawl_matcher.h"

#include <stdexcept>

namespace bench {

namespace {

trawl_status add_all(trawl_list *list, const PatternList &literals, trawl_pattern pattern,
                     bool numbered_tags, trawl_error *error) {
    trawl_status status = TRAWL_OK;
    for (size_t i = 0; status == TRAWL_OK && i < literals.size(); i++) {
        const std::string number = numbered_tags ? std::to_string(i / 3) : "";
        const char *const tag = number.c_str();
        pattern.literal = literals[i].data();
        pattern.literal_size = literals[i].size();
        pattern.tags = &tag;
        pattern.tag_count = numbered_tags ? 1 : 0;
        status = trawl_list_add(list, &pattern, error);
    }
    return status;
}

} // namespace

TrawlSet compile_trawl(const PatternList &patterns, PatternOptions options,
                       const PatternList *exceptions) {
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    pattern.case_mode =
        options.case_mode.value_or(patterns.caseless() ? TRAWL_CASE_ASCII : TRAWL_CASE_EXACT);
    pattern.boundary = options.boundary;

    trawl_error error{};
    trawl_list *list = nullptr;
    trawl_status status = trawl_list_new(&list, &error);
    if (status == TRAWL_OK)
        status = add_all(list, patterns, pattern, options.numbered_tags, &error);
    pattern.exception = 1;
    if (status == TRAWL_OK && exceptions != nullptr)
        status = add_all(list, *exceptions, pattern, false, &error);
    trawl_set *set = nullptr;
    if (status == TRAWL_OK)
        status = trawl_compile(list, nullptr, &set, &error);
    trawl_list_free(list);
    if (status != TRAWL_OK)
        throw std::runtime_error(error.message);
    return {set, trawl_set_free};
}

TrawlMatcher::TrawlMatcher(TrawlSet set, ScanOptions options)
    : set_(std::move(set)), chunk_bytes_(options.chunk_bytes) {
    options_.mode = options.mode;
    options_.decode = options.decode;
    options_.tags = options.tag;
    options_.tag_count = options.tag != nullptr ? 1 : 0;
    trawl_scanner *scanner = nullptr;
    check(trawl_scanner_new(set_.get(), &scanner, &error_));
    scanner_.reset(scanner, trawl_scanner_free);
    if (chunk_bytes_ > 0) {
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
