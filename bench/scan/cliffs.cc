#include "cliffs.h"

#include "sides.h"
#include "trawl_matcher.h"

#include <random>

namespace bench {
namespace {

constexpr size_t TEXT_BYTES = 4 << 20;

struct Cliff {
    PatternList patterns{false};
    std::string text;
    PatternOptions list;
    ScanOptions scan;
    TrawlSet set;
};

std::string filled_with(const std::string &piece) {
    std::string text;
    while (text.size() < TEXT_BYTES)
        text += piece;
    return text;
}

// The same three words under each of many tags, scanned with one of the tags.
Cliff many_tags(size_t scale) {
    static const char *const first_tag = "0";
    Cliff cliff;
    for (size_t tag = 0; tag < 100 * scale; tag++)
        for (const char *word : {"password", "secret", "token"})
            cliff.patterns.add(word);
    cliff.text = filled_with("my password is no secret, and neither is this token; ");
    cliff.list.numbered_tags = true;
    cliff.scan.tag = &first_tag;
    return cliff;
}

// "a", "a a", "a a a" and so on, as whole words, of which the first listed always wins.
Cliff nested_words(size_t scale) {
    Cliff cliff;
    for (std::string words = "a"; cliff.patterns.size() < 10 * scale; words += " a")
        cliff.patterns.add(words);
    cliff.text = filled_with("a ");
    cliff.list.boundary = TRAWL_BOUNDARY_WORD;
    cliff.scan.mode = TRAWL_MODE_FIRST;
    return cliff;
}

// Patterns of 20 KB in which no short piece is rare, and copies of them with one byte spoilt.
Cliff long_near_misses(size_t scale) {
    std::mt19937_64 random(1);
    Cliff cliff;
    while (cliff.patterns.size() < 10 * scale) {
        std::string pattern(20'000, 'a');
        for (size_t last = 49; last < pattern.size(); last += 50)
            pattern[last] = "ab"[random() % 2];
        cliff.patterns.add(pattern);
    }
    while (cliff.text.size() < TEXT_BYTES) {
        std::string copy(cliff.patterns[random() % cliff.patterns.size()]);
        copy[random() % copy.size()] = 'c';
        cliff.text += copy;
    }
    return cliff;
}

Side side_for(const char *name, Cliff (*invent)(size_t), size_t scale) {
    const auto kept = std::make_shared<std::optional<Cliff>>();
    const auto cliff = [=]() -> const Cliff & {
        if (!*kept) {
            Cliff &made = kept->emplace(invent(scale));
            made.set = compile_trawl(made.patterns, made.list);
        }
        return **kept;
    };
    return scanning(
        name, [=] { return std::string_view(cliff().text); },
        [=] { return TrawlMatcher(cliff().set, cliff().scan); });
}

Contest contest_for(const char *name, Cliff (*invent)(size_t)) {
    return {"cliff", name, {side_for("1x", invent, 1), side_for("100x", invent, 100)}};
}

} // namespace

std::vector<Contest> cliff_contests() {
    return {contest_for("many-tags", many_tags), contest_for("nested-words", nested_words),
            contest_for("long-near-misses", long_near_misses)};
}

} // namespace bench
