#include "common/suggestion.h"

#include <stdio.h>
#include <strings.h>

enum {
    LONGEST_NAME = 48,
    SHORTEST_PART = 3 /* of a name, that still points to it */
};

static size_t smaller(size_t one, size_t other) {
    return one < other ? one : other;
}

static bool same_letter(char one, char other) {
    return strncasecmp(&one, &other, 1) == 0;
}

/* The fewest letters to add, drop, change or swap with a neighbour (optimal string alignment). */
static size_t edit_distance(const char *typed, size_t rows, const char *name, size_t columns) {
    /* cost[i][j] is the distance between the first i typed letters and the first j of the name. */
    uint8_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            size_t least = i + j;
            if (i > 0 && j > 0) {
                least = smaller(cost[i - 1][j], cost[i][j - 1]) + 1;
                least =
                    smaller(least, cost[i - 1][j - 1] + !same_letter(typed[i - 1], name[j - 1]));
            }
            if (i > 1 && j > 1 && typed[i - 1] == name[j - 2] && typed[i - 2] == name[j - 1])
                least = smaller(least, cost[i - 2][j - 2] + 1);
            cost[i][j] = (uint8_t)least;
        }
    }
    return cost[rows][columns];
}

void suggestion_consider(suggestion *best, const char *name) {
    size_t length = strlen(name);
    if (!length || length > LONGEST_NAME || best->typed_size > LONGEST_NAME)
        return;
    size_t distance = edit_distance(best->typed, best->typed_size, name, length);
    size_t allowed = length < 3 ? 0 : length < 6 ? 1 : length < 12 ? 2 : 3;
    bool is_part =
        best->typed_size >= SHORTEST_PART && memmem(name, length, best->typed, best->typed_size);
    if ((distance <= allowed || is_part) && (!best->name || distance < best->distance)) {
        best->name = name;
        best->distance = distance;
    }
}

shown_text suggestion_phrase(const suggestion *best, const char *prefix) {
    shown_text phrase = {""};
    if (best->name)
        snprintf(phrase.text, sizeof phrase.text, "; did you mean '%s%s'?", prefix, best->name);
    return phrase;
}
