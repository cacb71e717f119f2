#include "hyperscan_matcher.h"

namespace bench {

size_t HyperscanDatabase::bytes() const {
    size_t size = 0;
    hs_database_size(compiled.get(), &size);
    return size;
}

HyperscanDatabase compile_hyperscan(const PatternList &patterns) {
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
                             static_cast<unsigned>(ids.size()), HS_MODE_BLOCK, nullptr, &compiled,
                             &error);
    });
    if (compiled == nullptr) {
        const std::string reason = error != nullptr ? error->message : "no reason given";
        hs_free_compile_error(error);
        throw PeerRefusal("Hyperscan refuses the list: " + reason);
    }
    return {{compiled, hs_free_database}, cost};
}

HyperscanMatcher::HyperscanMatcher(const HyperscanDatabase &database, const PatternList &patterns)
    : database_(database.compiled), patterns_(&patterns) {
    hs_scratch_t *scratch = nullptr;
    if (hs_alloc_scratch(database_.get(), &scratch) != HS_SUCCESS)
        throw std::runtime_error("hs_alloc_scratch failed");
    scratch_.reset(scratch, hs_free_scratch);
}

size_t HyperscanMatcher::scratch_bytes() const {
    size_t size = 0;
    hs_scratch_size(scratch_.get(), &size);
    return size;
}

} // namespace bench
