#include "plain_automaton.h"

#include <queue>
#include <stdexcept>

namespace bench {

PlainAutomaton::PlainAutomaton(const PatternList &patterns, bool longest) : longest_(longest) {
    assign_classes(patterns);
    table_.resize(class_count_);
    for (uint32_t i = 0; i < patterns.size(); i++)
        insert(patterns[i], i);
    complete_rows();
}

void PlainAutomaton::assign_classes(const PatternList &patterns) {
    for (size_t i = 0; i < patterns.size(); i++) {
        for (const unsigned char byte : patterns[i]) {
            if (classes_[byte] != 0)
                continue;
            classes_[byte] = static_cast<uint16_t>(class_count_++);
            if (patterns.caseless() && (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z')
                classes_[byte ^ 0x20] = classes_[byte];
        }
    }
}

void PlainAutomaton::insert(std::string_view pattern, uint32_t index) {
    uint32_t row = 0;
    for (const unsigned char byte : pattern) {
        const size_t cell = row + classes_[byte];
        if (table_[cell] == 0) {
            if (table_.size() + class_count_ > ROW)
                throw std::runtime_error("the plain automaton's table would exceed 4 GiB");
            table_[cell] = static_cast<uint32_t>(table_.size());
            table_.resize(table_.size() + class_count_);
            states_.push_back({.patterns = {}, .depth = state(row).depth + 1});
        }
        row = table_[cell];
    }
    states_[row / class_count_].patterns.push_back(index);
}

// Breadth first, so that a state's failure row is complete before the state copies from it.
void PlainAutomaton::complete_rows() {
    std::queue<uint32_t> rows({0});
    for (; !rows.empty(); rows.pop()) {
        const uint32_t row = rows.front();
        for (uint32_t column = 0; column < class_count_; column++) {
            const uint32_t fallback = row == 0 ? 0 : table_[state(row).failure + column];
            uint32_t &entry = table_[row + column];
            if (entry == 0) {
                entry = fallback | FALLS_BACK;
                continue;
            }
            rows.push(entry);
            State &child = states_[entry / class_count_];
            child.failure = fallback & ROW;
            child.shorter_match =
                state(fallback).patterns.empty() ? state(fallback).shorter_match : child.failure;
            if (!child.patterns.empty() || (!longest_ && child.shorter_match != 0))
                entry |= ACCEPTS;
        }
    }
}

} // namespace bench
