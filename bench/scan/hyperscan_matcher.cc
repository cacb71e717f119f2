#include "hyperscan_matcher.h"

namespace bench {

size_t HyperscanDatabase::bytes() const {
    size_t size = 0;
    hs_database_size(compiled.get(), &size);
    return size;
}

HyperscanDatabase compile_hyperscan(const PatternList &patterns, unsigned mode) {
    std::vector<const char *> literals;
    std::vector<size_t> sizes;
    std::vector<unsigned> ids;
    for (unsigned i = 0; i < patterns.size(); i++) {
        literals.push_back(patterns[i].data());
        sizes.push_back(patterns[i].size());
        ids.push_back(i);
    }
    const std::vector<unsigned> flags(ids.size(), patterns.caseless() ? HS_FLAG_CASELESS : 0);

    hs_database_t *compiled = nullptr;
    hs_compile_error_t *error = nullptr;
    const Cost cost = measure_cost([&] {
        hs_compile_lit_multi(literals.data(), flags.data(), ids.data(), sizes.data(),
                             static_cast<unsigned>(ids.size()), mode, nullptr, &compiled, &error);
    });
    if (compiled == nullptr) {
        const std::string reason = error != nullptr ? error->message : "no reason given";
        hs_free_compile_error(error);
        throw PeerRefusal("Hyperscan refuses the list: " + reason);
    }
    return {{compiled, hs_free_database}, cost};
}

HyperscanMatcher::HyperscanMatcher(const HyperscanDatabase &database, const PatternList &patterns,
                                   size_t chunk_bytes)
    : database_(database.compiled), patterns_(&patterns), chunk_bytes_(chunk_bytes) {
    hs_scratch_t *scratch = nullptr;
    if (hs_alloc_scratch(database_.get(), &scratch) != HS_SUCCESS)
        throw std::runtime_error("hs_alloc_scratch failed");
    scratch_.reset(scratch, hs_free_scratch);
}

void HyperscanMatcher::stream(std::string_view text, match_event_handler on_match, void *context) {
    hs_stream_t *opened = nullptr;
    if (hs_open_stream(database_.get(), 0, &opened) != HS_SUCCESS)
        throw std::runtime_error("hs_open_stream failed");
    hs_error_t status = HS_SUCCESS;
    for (size_t offset = 0; status == HS_SUCCESS && offset < text.size(); offset += chunk_bytes_) {
        const std::string_view chunk = text.substr(offset, chunk_bytes_);
        status = hs_scan_stream(opened, chunk.data(), static_cast<unsigned>(chunk.size()), 0,
                                scratch_.get(), on_match, context);
    }
    if (hs_close_stream(opened, scratch_.get(), on_match, context) != HS_SUCCESS ||
        status != HS_SUCCESS)
        throw std::runtime_error("hs_scan_stream failed");
}

size_t HyperscanMatcher::scratch_bytes() const {
    size_t size = 0;
    hs_scratch_size(scratch_.get(), &size);
    return size;
}

} // namespace bench
