// The ways in which a side is timed.
//
// Trawl learns from text and builds tables on demand, so a scanner that has seen the timed text
// would flatter it. Every timed scan therefore has a new matcher, which has at most been warmed on
// other text. Each peer is treated the same way.
#pragma once

#include "contest.h"
#include "cost.h"

#include <string_view>

namespace bench {

constexpr size_t WHOLE_TEXT = size_t{1} << 31;

using TextSource = std::function<std::string_view()>;

struct Timing {
    size_t call_bytes = WHOLE_TEXT;
    bool first_mib = false; // no warming, and making the matcher is timed too
};

// A side that does its work once in each turn and says what that cost.
Side one_off(const char *name, const std::function<Cost(Result &)> &work);

// A side that repeats a pass, which returns the seconds that count, until the turn is long enough.
Side repeated(const char *name, const std::function<double(Result &)> &pass);

Side with_other_matches(Side side);

template <class Matcher, class Sink>
void scan_in_calls(Matcher &matcher, std::string_view text, size_t call_bytes, Sink &sink) {
    for (size_t offset = 0; offset < text.size(); offset += call_bytes) {
        if constexpr (std::is_same_v<Sink, Digest>)
            sink.offset = offset;
        matcher.scan(text.substr(offset, call_bytes), sink);
    }
    benchmark::DoNotOptimize(sink);
}

// Times each half of the text after warming on the other.
template <class MakeMatcher>
double time_halves(MakeMatcher make, std::string_view text, size_t call_bytes, Result &result) {
    const std::string_view halves[] = {text.substr(0, text.size() / 2),
                                       text.substr(text.size() / 2)};
    double seconds = 0;
    for (const int timed : {0, 1}) {
        auto matcher = make();
        Tally tally;
        scan_in_calls(matcher, halves[1 - timed], call_bytes, tally);
        const double start = cpu_seconds();
        scan_in_calls(matcher, halves[timed], call_bytes, tally);
        seconds += cpu_seconds() - start;
    }
    result.text_bytes = static_cast<double>(text.size());
    return seconds;
}

// Times each whole MiB of the text with a matcher of its own.
template <class MakeMatcher>
double time_first_mibs(MakeMatcher make, std::string_view text, Result &result) {
    const size_t piece = std::min<size_t>(1 << 20, text.size());
    double seconds = 0;
    size_t offset = 0;
    for (; offset + piece <= text.size(); offset += piece) {
        const double start = cpu_seconds();
        auto matcher = make();
        Tally tally;
        scan_in_calls(matcher, text.substr(offset, piece), WHOLE_TEXT, tally);
        seconds += cpu_seconds() - start;
    }
    result.text_bytes = static_cast<double>(offset);
    return seconds;
}

// Before the first pass, an untimed one compiles what is needed and digests the matches.
template <class MakeMatcher>
Side scanning(const char *name, const TextSource &text, MakeMatcher make, Timing timing = {}) {
    return repeated(
        name,
        [=](Result &result) {
            if (!result.digest) {
                auto matcher = make();
                scan_in_calls(matcher, text(), timing.call_bytes, result.digest.emplace());
            }
            return timing.first_mib ? time_first_mibs(make, text(), result)
                                    : time_halves(make, text(), timing.call_bytes, result);
        });
}

} // namespace bench
