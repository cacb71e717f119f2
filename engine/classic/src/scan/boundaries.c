#include "scan/boundaries.h"

#include <string.h>

/* An occurrence's own bytes matter in one way only: a line cannot end inside a CRLF. */
static const char stand_ins[] = {'x', '\r'};

typedef struct question {
    trawl_boundary boundary;
    size_t start;
    bool answer;
} question;

static trawl_boundary boundary_of(uint32_t pattern) {
    return pattern < sizeof stand_ins ? TRAWL_BOUNDARY_WORD : TRAWL_BOUNDARY_LINE;
}

bool boundary_judge_init(boundary_judge *judge) {
    trawl_list *list = NULL;
    bool ok = trawl_list_new(&list, NULL) == TRAWL_OK;
    for (uint32_t index = 0; ok && index < 2 * sizeof stand_ins; index++) {
        trawl_pattern pattern = TRAWL_PATTERN_INIT;
        pattern.literal = &stand_ins[index % sizeof stand_ins];
        pattern.literal_size = 1;
        pattern.boundary = boundary_of(index);
        ok = trawl_list_add(list, &pattern, NULL) == TRAWL_OK;
    }
    ok = ok && trawl_compile(list, NULL, &judge->set, NULL) == TRAWL_OK &&
         trawl_scanner_new(judge->set, &judge->scanner, NULL) == TRAWL_OK;
    trawl_list_free(list);
    return ok;
}

void boundary_judge_free(boundary_judge *judge) {
    trawl_scanner_free(judge->scanner);
    trawl_set_free(judge->set);
}

static int hear(void *context, const trawl_batch *batch) {
    question *asked = context;
    for (const trawl_match *match = batch->matches; match < batch->matches + batch->count;
         match++) {
        asked->answer |=
            match->start == asked->start && boundary_of(match->pattern) == asked->boundary;
    }
    return 0;
}

bool boundary_holds(boundary_judge *judge, trawl_boundary boundary, const char *text, size_t size,
                    size_t start, size_t end) {
    if (boundary == TRAWL_BOUNDARY_NONE) {
        return true;
    }
    size_t before = start < BOUNDARY_CONTEXT_BYTES ? start : BOUNDARY_CONTEXT_BYTES;
    size_t after = size - end < BOUNDARY_CONTEXT_BYTES ? size - end : BOUNDARY_CONTEXT_BYTES;
    char probe[2 * BOUNDARY_CONTEXT_BYTES + 1];
    memcpy(probe, text + start - before, before);
    probe[before] = stand_ins[text[end - 1] == '\r'];
    memcpy(probe + before + 1, text + end, after);
    question asked = {.boundary = boundary, .start = before};
    judge->failed |=
        trawl_scan(judge->scanner, probe, before + 1 + after, NULL, hear, &asked, NULL) != TRAWL_OK;
    return asked.answer;
}
