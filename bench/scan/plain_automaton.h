// The yardstick for hostile input: textbook Aho-Corasick as one delta table over byte classes,
// stepped in one lane. It shares no code with the engine.
#pragma once

#include "workload.h"

#include <array>
#include <cstdint>

namespace bench {

class PlainAutomaton {
  public:
    PlainAutomaton(const PatternList &patterns, bool longest);

    template <class Sink> void scan(std::string_view text, Sink &sink) const {
        if (longest_)
            scan_longest(text, sink);
        else
            scan_all(text, sink);
    }

  private:
    // A table entry is the offset of the next state's row, with these flags above it.
    static constexpr uint32_t ACCEPTS = 1U << 31;
    static constexpr uint32_t FALLS_BACK = 1U << 30; // not an edge of the trie
    static constexpr uint32_t ROW = FALLS_BACK - 1;

    struct State {
        std::vector<uint32_t> patterns; // that end exactly here
        uint32_t depth = 0;
        uint32_t failure = 0;
        uint32_t shorter_match = 0; // the nearest state with patterns along the failure links
    };

    uint32_t step(uint32_t entry, char byte) const {
        return table_[(entry & ROW) + classes_[static_cast<uint8_t>(byte)]];
    }
    const State &state(uint32_t entry) const {
        return states_[(entry & ROW) / class_count_];
    }

    template <class Sink> void scan_all(std::string_view text, Sink &sink) const {
        uint32_t entry = 0;
        for (size_t end = 1; end <= text.size(); end++) {
            entry = step(entry, text[end - 1]);
            if ((entry & ACCEPTS) == 0) [[likely]]
                continue;
            for (const State *at = &state(entry); at->depth > 0; at = &state(at->shorter_match))
                for (const uint32_t pattern : at->patterns)
                    sink.add(pattern, end - at->depth, end);
        }
    }

    // Walks the trie from each start for as long as it can, and reports the last pattern passed.
    template <class Sink> void scan_longest(std::string_view text, Sink &sink) const {
        for (size_t start = 0; start < text.size();) {
            uint32_t deepest = 0;
            uint32_t entry = 0;
            for (size_t at = start; at < text.size(); at++) {
                entry = step(entry, text[at]);
                if ((entry & FALLS_BACK) != 0)
                    break;
                deepest = (entry & ACCEPTS) != 0 ? entry : deepest;
            }
            const State &found = state(deepest);
            if (deepest != 0)
                sink.add(found.patterns.front(), start, start + found.depth);
            start += deepest != 0 ? found.depth : 1;
        }
    }

    void assign_classes(const PatternList &patterns);
    void insert(std::string_view pattern, uint32_t index);
    void complete_rows();

    std::array<uint16_t, 256> classes_{};
    uint32_t class_count_ = 1;
    std::vector<uint32_t> table_;
    std::vector<State> states_{1};
    bool longest_;
};

} // namespace bench
