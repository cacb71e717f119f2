#include "scan/choice.h"

#include <stdlib.h>

static trawl_match *matches_in(const byte_buffer *buffer) {
    return (trawl_match *)(void *)buffer->data;
}

static size_t count_of(const byte_buffer *buffer) {
    return buffer->size / sizeof(trawl_match);
}

void match_choice_free(match_choice *choice) {
    byte_buffer_free(&choice->chosen);
    byte_buffer_free(&choice->best);
}

void match_choice_rewind(match_choice *choice) {
    choice->chosen.size = choice->best.size = 0;
    choice->first = choice->floor = 0;
}

void match_choice_offer(match_choice *choice, trawl_match occurrence) {
    if (choice->mode == TRAWL_MODE_ALL) {
        byte_buffer_append(&choice->chosen, &occurrence, sizeof occurrence);
        return;
    }
    size_t place = occurrence.start - choice->first;
    while (count_of(&choice->best) <= place) {
        byte_buffer_append(&choice->best, &(trawl_match){0}, sizeof occurrence);
        if (choice->best.failed)
            return;
    }
    trawl_match *best = &matches_in(&choice->best)[place];
    bool length_decides = choice->mode == TRAWL_MODE_LONGEST && occurrence.end != best->end;
    if (best->end == 0 ||
        (length_decides ? occurrence.end > best->end : occurrence.pattern < best->pattern))
        *best = occurrence;
}

static int by_end(const void *left, const void *right) {
    const trawl_match *one = left, *other = right;
    if (one->end != other->end)
        return one->end < other->end ? -1 : 1;
    if (one->start != other->start)
        return one->start < other->start ? -1 : 1;
    return one->pattern < other->pattern ? -1 : one->pattern > other->pattern;
}

static void choose_leftmost(match_choice *choice, uint64_t settled) {
    trawl_match *best = matches_in(&choice->best);
    size_t count = count_of(&choice->best);
    size_t done = 0;
    for (; done < count && choice->first + done < settled; done++) {
        if (best[done].end != 0 && best[done].start >= choice->floor) {
            byte_buffer_append(&choice->chosen, &best[done], sizeof *best);
            choice->floor = best[done].end;
        }
    }
    if (done > 0) {
        choice->best.size -= done * sizeof *best;
        memmove(best, best + done, choice->best.size);
    }
    choice->first = settled;
}

bool match_choice_take(match_choice *choice, uint64_t settled, const trawl_match **matches,
                       size_t *count) {
    if (choice->mode != TRAWL_MODE_ALL)
        choose_leftmost(choice, settled);
    else if (choice->chosen.size > 0)
        qsort(choice->chosen.data, count_of(&choice->chosen), sizeof **matches, by_end);
    *matches = matches_in(&choice->chosen);
    *count = count_of(&choice->chosen);
    choice->chosen.size = 0;
    return !choice->chosen.failed && !choice->best.failed;
}
