#include "contests.h"

#include "plain_automaton.h"

#include <random>

namespace bench {
namespace {

constexpr size_t WHOLE_TEXT = size_t{1} << 31;
constexpr size_t STREAM_CHUNK_BYTES = 8192;

// A compile that takes Hyperscan longer than this is timed once and then read from the cache.
constexpr double RECOMPILE_SECONDS = 0.5;

template <class Matcher, class Sink>
void scan_in_calls(Matcher &matcher, std::string_view text, size_t call_bytes, Sink &sink) {
    for (size_t offset = 0; offset < text.size(); offset += call_bytes) {
        if constexpr (std::is_same_v<Sink, Digest>)
            sink.offset = offset;
        matcher.scan(text.substr(offset, call_bytes), sink);
    }
}

// Times passes over the text. The first pass, untimed, warms the matcher and digests its matches.
template <class MakeMatcher>
Side scanning(const char *name, Subject &subject, MakeMatcher make,
              size_t call_bytes = WHOLE_TEXT) {
    const auto matcher = std::make_shared<std::optional<decltype(make())>>();
    return {name, [=, &subject](Turn turn) {
                const std::string_view text = subject.text();
                if (!turn.result.digest) {
                    Digest digest;
                    scan_in_calls(matcher->emplace(make()), text, call_bytes, digest);
                    turn.result.digest = digest;
                }
                const double start = cpu_seconds();
                for ([[maybe_unused]] auto pass : turn.state) {
                    Tally tally;
                    scan_in_calls(**matcher, text, call_bytes, tally);
                    benchmark::DoNotOptimize(tally);
                }
                const auto passes = turn.state.iterations();
                turn.result.record(turn.round, cpu_seconds() - start, static_cast<double>(passes));
                turn.result.text_bytes = static_cast<double>(text.size());
                turn.state.SetBytesProcessed(passes * std::ssize(text));
                turn.state.counters["matches"] = static_cast<double>(turn.result.digest->count);
            }};
}

// A side that does its work once in each turn and says what that cost.
Side one_off(const char *name, const std::function<Cost(Result &)> &work) {
    const auto run = [=](Turn turn) {
        const Cost cost = work(turn.result);
        for ([[maybe_unused]] auto pass : turn.state)
            turn.state.SetIterationTime(cost.seconds);
        turn.result.record(turn.round, cost.seconds, 1);
        turn.result.peak_bytes = std::max(turn.result.peak_bytes, cost.peak_bytes);
        turn.state.counters["peak_bytes"] = cost.peak_bytes;
        turn.state.counters["held_bytes"] = turn.result.held_bytes;
    };
    return {.name = name, .run = run, .times_itself = true};
}

Side with_other_matches(Side side) {
    side.same_matches = false;
    return side;
}

auto trawl(Subject &subject, trawl_mode mode = TRAWL_MODE_ALL, size_t chunk_bytes = 0) {
    return [=, &subject] { return TrawlMatcher(subject.set(), mode, chunk_bytes); };
}

auto hyperscan(Subject &subject) {
    return [&subject] { return HyperscanMatcher(subject.database(), subject.patterns()); };
}

std::vector<Side> against_hyperscan(Subject &subject, size_t call_bytes) {
    Side own = scanning("trawl", subject, trawl(subject), call_bytes);
    own.run = [run = own.run, &subject](Turn turn) {
        run(turn);
        turn.result.label = trawl_set_describe(subject.set().get())->strategy;
    };
    return {own, scanning("hyperscan", subject, hyperscan(subject), call_bytes)};
}

std::vector<Side> modes(Subject &subject) {
    return {scanning("all", subject, trawl(subject)),
            scanning("stream", subject, trawl(subject, TRAWL_MODE_ALL, STREAM_CHUNK_BYTES)),
            with_other_matches(scanning("longest", subject, trawl(subject, TRAWL_MODE_LONGEST))),
            with_other_matches(scanning("first", subject, trawl(subject, TRAWL_MODE_FIRST)))};
}

std::vector<Side> against_plain_automaton(Subject &subject) {
    const bool longest = subject.workload().longest_only;
    return {
        scanning("trawl", subject, trawl(subject, longest ? TRAWL_MODE_LONGEST : TRAWL_MODE_ALL)),
        scanning("automaton", subject,
                 [=, &subject] { return PlainAutomaton(subject.patterns(), longest); })};
}

std::vector<Side> with_and_without(Subject &subject, PatternOptions options) {
    const auto make = [=, &subject] { return TrawlMatcher(subject.set(options)); };
    return {with_other_matches(scanning("with", subject, make)),
            scanning("without", subject, trawl(subject))};
}

Cost compile_cost(const PatternList &patterns, Result &result) {
    TrawlSet set;
    const Cost cost = measure_cost([&] { set = compile_trawl(patterns); });
    result.pattern_count = static_cast<double>(patterns.size());
    result.held_bytes = static_cast<double>(trawl_set_describe(set.get())->bytes);
    return cost;
}

Side compiling(const char *name, Subject &subject) {
    return one_off(name, [&](Result &result) { return compile_cost(subject.patterns(), result); });
}

std::vector<Side> compiles(Subject &subject) {
    return {compiling("trawl", subject), one_off("hyperscan", [&](Result &result) {
                const HyperscanDatabase &database = subject.database();
                result.held_bytes = static_cast<double>(database.bytes());
                if (database.cost.seconds < RECOMPILE_SECONDS)
                    return compile_hyperscan(subject.patterns()).cost;
                result.label = "cached";
                return database.cost;
            })};
}

// Making a scanner and scanning once, which includes whatever is built on demand.
template <class MakeMatcher> Side first_scan(const char *name, Subject &subject, MakeMatcher make) {
    return one_off(name, [=, &subject](Result &result) {
        const std::string_view text = subject.text();
        make(); // compiles outside the timing
        return measure_cost([&] {
            auto matcher = make();
            Tally tally;
            scan_in_calls(matcher, text, WHOLE_TEXT, tally);
            benchmark::DoNotOptimize(tally);
            result.text_bytes = static_cast<double>(text.size());
            result.held_bytes = static_cast<double>(matcher.scratch_bytes());
        });
    });
}

// The list, and for each of its patterns nine of the same length in random hex digits.
PatternList tenfold(const PatternList &patterns) {
    std::mt19937_64 random(1);
    PatternList grown = patterns;
    for (size_t i = 0; i < 9 * patterns.size(); i++) {
        std::string digits(patterns[i % patterns.size()]);
        for (char &digit : digits)
            digit = "0123456789abcdef"[random() % 16];
        grown.add(digits);
    }
    return grown;
}

std::vector<Side> scaling(Subject &subject) {
    const auto grown = std::make_shared<std::optional<PatternList>>();
    return {compiling("1x", subject), one_off("10x", [=, &subject](Result &result) {
                if (!*grown)
                    *grown = tenfold(subject.patterns());
                return compile_cost(**grown, result);
            })};
}

} // namespace

std::vector<Contest> contests_for(Subject &subject) {
    const std::string &name = subject.workload().name;
    std::vector<Contest> contests;
    if (!subject.workload().longest_only) {
        contests = {{"scan", name, against_hyperscan(subject, WHOLE_TEXT)},
                    {"calls-256", name, against_hyperscan(subject, 256)},
                    {"calls-4k", name, against_hyperscan(subject, 4096)},
                    {"modes", name, modes(subject)},
                    {"cold",
                     name,
                     {first_scan("trawl", subject, trawl(subject)),
                      first_scan("hyperscan", subject, hyperscan(subject))}},
                    {"compile", name, compiles(subject)}};
    }
    if (name.starts_with("hostile-") || subject.workload().longest_only)
        contests.push_back({"hostile", name, against_plain_automaton(subject)});
    if (name == "words-10k")
        contests.push_back({"word", name, with_and_without(subject, {.whole_words = true})});
    if (name == "waf-all" || name == "russian-2k")
        contests.push_back({"unicode", name, with_and_without(subject, {.unicode_case = true})});
    if (name == "hashes-1m")
        contests.push_back({"scale", name, scaling(subject)});
    return contests;
}

} // namespace bench
