// What the caller does with each match. Every matcher is given the same one.
#pragma once

#include <cstdint>

namespace bench {

// The timed caller: it reads each match and does as little else as it can.
struct Tally {
    uint64_t count = 0;
    uint64_t sum = 0;

    void add(uint32_t pattern, uint64_t /*start*/, uint64_t end) {
        count++;
        sum += end + pattern;
    }
};

// The untimed caller: a hash of the matches, in any order, for comparing two matchers.
struct Digest {
    uint64_t count = 0;
    uint64_t sum = 0;
    uint64_t offset = 0; // of the piece being scanned, within the whole text

    void add(uint32_t pattern, uint64_t start, uint64_t end) {
        count++;
        sum += mix(mix(mix(pattern + 1ULL) + offset + start) + offset + end);
    }
    bool agrees_with(const Digest &other) const {
        return count == other.count && sum == other.sum;
    }

  private:
    static uint64_t mix(uint64_t value) {
        value *= 0x9e3779b97f4a7c15;
        return value ^ (value >> 29);
    }
};

} // namespace bench
