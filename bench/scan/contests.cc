#include "contests.h"

#include "plain_automaton.h"
#include "sides.h"

#include <algorithm>
#include <random>

namespace bench {
namespace {

constexpr size_t STREAM_CHUNK_BYTES = 8192;

// A compile that takes Hyperscan longer than this is timed once and then read from the cache.
constexpr double RECOMPILE_SECONDS = 0.5;

TextSource text_of(Subject &subject) {
    return [&subject] { return std::string_view(subject.text()); };
}

auto trawl(Subject &subject, ScanOptions scan = {}, PatternOptions list = {}) {
    return [=, &subject] { return TrawlMatcher(subject.set(list), scan); };
}

auto hyperscan(Subject &subject, size_t chunk_bytes = 0) {
    const unsigned mode = chunk_bytes > 0 ? HS_MODE_STREAM : HS_MODE_BLOCK;
    return [=, &subject] {
        return HyperscanMatcher(subject.database(mode), subject.patterns(), chunk_bytes);
    };
}

std::vector<Side> against_hyperscan(Subject &subject, Timing timing, size_t chunk_bytes = 0) {
    Side own =
        scanning("trawl", text_of(subject), trawl(subject, {.chunk_bytes = chunk_bytes}), timing);
    own.run = [run = own.run, &subject](Turn turn) {
        run(turn);
        turn.result.label = trawl_set_describe(subject.set().get())->strategy;
    };
    return {own, scanning("hyperscan", text_of(subject), hyperscan(subject, chunk_bytes), timing)};
}

std::vector<Side> modes(Subject &subject) {
    const auto side = [&](const char *name, ScanOptions options) {
        return scanning(name, text_of(subject), trawl(subject, options));
    };
    return {side("all", {}), side("stream", {.chunk_bytes = STREAM_CHUNK_BYTES}),
            with_other_matches(side("longest", {.mode = TRAWL_MODE_LONGEST})),
            with_other_matches(side("first", {.mode = TRAWL_MODE_FIRST}))};
}

std::vector<Side> against_plain_automaton(Subject &subject) {
    const bool longest = subject.workload().longest_only;
    const trawl_mode mode = longest ? TRAWL_MODE_LONGEST : TRAWL_MODE_ALL;
    const auto plain = std::make_shared<std::optional<PlainAutomaton>>();
    const auto make_plain = [=, &subject] {
        return *plain ? **plain : plain->emplace(subject.patterns(), longest);
    };
    return {scanning("trawl", text_of(subject), trawl(subject, {.mode = mode})),
            scanning("automaton", text_of(subject), make_plain)};
}

// What it costs to ask for more than the bytes of the patterns.
std::vector<Contest> option_contests(Subject &subject) {
    const std::string &name = subject.workload().name;
    std::vector<Contest> contests;
    const auto is_one_of = [&](std::initializer_list<std::string_view> names) {
        return std::ranges::count(names, name) > 0;
    };
    const auto add = [&](const char *group, auto with, auto without) {
        contests.push_back({group,
                            name,
                            {with_other_matches(scanning("with", text_of(subject), with)),
                             scanning("without", text_of(subject), without)}});
    };
    const auto in_case = [&](trawl_case mode) { return trawl(subject, {}, {.case_mode = mode}); };
    if (is_one_of({"words-10k", "rude-en"}))
        add("word", trawl(subject, {}, {.boundary = TRAWL_BOUNDARY_WORD}), trawl(subject));
    if (is_one_of({"waf-all", "russian-2k"}))
        add("unicode", in_case(TRAWL_CASE_UNICODE), trawl(subject));
    if (is_one_of({"log-levels", "holmes", "scanner-agents", "leak-words-logs", "rude-en",
                   "crs4-logs", "long-words"}))
        add("loose", in_case(TRAWL_CASE_LOOSE), in_case(TRAWL_CASE_ASCII));
    if (is_one_of({"one-russian", "holmes-zh", "rude-zh", "rude-ru"}))
        add("loose-unicode", in_case(TRAWL_CASE_LOOSE), in_case(TRAWL_CASE_UNICODE));
    if (is_one_of({"mail-domains", "top-domains"}))
        add("domain", trawl(subject, {}, {.boundary = TRAWL_BOUNDARY_DOMAIN}), hyperscan(subject));
    if (name.ends_with("-json"))
        add("json", trawl(subject, {.decode = TRAWL_DECODE_JSON}), trawl(subject));
    if (std::filesystem::exists(subject.workload().exception_file))
        add("except", trawl(subject, {}, {.with_exceptions = true}), trawl(subject));
    return contests;
}

Cost compile_cost(const PatternList &patterns, Result &result) {
    TrawlSet set;
    const Cost cost = measure_cost([&] { set = compile_trawl(patterns); });
    result.pattern_count = static_cast<double>(patterns.size());
    result.held_bytes = static_cast<double>(trawl_set_describe(set.get())->bytes);
    return cost;
}

Side compiling(const char *name, Subject &subject) {
    return one_off(
        name, [&](Result &result) { return compile_cost(subject.patterns(), result); });
}

std::vector<Side> compiles(Subject &subject) {
    return {compiling("trawl", subject),
            one_off(
                "hyperscan",
                [&](Result &result) {
                    const HyperscanDatabase &database = subject.database();
                    result.held_bytes = static_cast<double>(database.bytes());
                    if (database.cost.seconds < RECOMPILE_SECONDS)
                        return compile_hyperscan(subject.patterns()).cost;
                    result.label = "cached";
                    return database.cost;
                })};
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
        contests = {{"scan", name, against_hyperscan(subject, {})},
                    {"calls-256", name, against_hyperscan(subject, {.call_bytes = 256})},
                    {"chunks-8k", name, against_hyperscan(subject, {}, STREAM_CHUNK_BYTES)},
                    {"first-mib", name, against_hyperscan(subject, {.first_mib = true})},
                    {"modes", name, modes(subject)},
                    {"compile", name, compiles(subject)}};
    }
    if (name.starts_with("hostile-") || subject.workload().longest_only)
        contests.push_back({"hostile", name, against_plain_automaton(subject)});
    std::ranges::move(option_contests(subject), std::back_inserter(contests));
    if (name == "hashes-1m")
        contests.push_back({"scale", name, scaling(subject)});
    return contests;
}

} // namespace bench
