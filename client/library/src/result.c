#include "result.h"

#include "error.h"
#include "wire/convert.h"

#include <stdlib.h>

tc_receiver tc_receiver_new(const Trawl__V1__ScanOptions *options, trawl_client_on_result on_result,
                            void *context) {
    return (tc_receiver){.on_result = on_result,
                         .context = context,
                         .wants_spans =
                             options->offset_unit > TRAWL__V1__OFFSET_UNIT__OFFSET_UNIT_BYTES,
                         .wants_texts = options->include_text};
}

static bool make_room(tc_receiver *receiver, const tc_found *found) {
    const size_t match_bytes = sizeof(trawl_match) + sizeof(trawl_span) +
                               sizeof(trawl_client_bytes) + sizeof(char *) + sizeof(uint8_t);
    size_t bytes = found->n_matches * match_bytes + found->n_counts * sizeof(trawl_client_count);
    if (bytes >= receiver->room_bytes) {
        free(receiver->room);
        receiver->room = malloc(bytes + 1);
        receiver->room_bytes = receiver->room ? bytes + 1 : 0;
    }
    return receiver->room != NULL;
}

static const char *label_of(const char *label) {
    return *label ? label : NULL;
}

trawl_client_status tc_deliver(tc_receiver *receiver, const tc_found *found,
                               trawl_client_error *error) {
    if (!make_room(receiver, found))
        return tc_fail_memory(error);
    trawl_match *matches = receiver->room;
    trawl_span *spans = (trawl_span *)(matches + found->n_matches);
    trawl_client_count *counts = (trawl_client_count *)(spans + found->n_matches);
    trawl_client_bytes *texts = (trawl_client_bytes *)(counts + found->n_counts);
    const char **labels = (const char **)(texts + found->n_matches);
    uint8_t *encodings = (uint8_t *)(labels + found->n_matches);
    bool any_encoded = false;

    for (size_t index = 0; index < found->n_matches; index++) {
        const Trawl__V1__Match *match = found->matches[index];
        if (match->start < found->input.start || match->start >= match->end ||
            match->end > found->input.end)
            return tc_fail_reply(error, "has a match outside the input");
        matches[index] = (trawl_match){match->start, match->end, match->pattern};
        spans[index] = (trawl_span){match->char_start, match->char_end};
        texts[index] = (trawl_client_bytes){match->text.data, match->text.len};
        labels[index] = label_of(match->label);
        encodings[index] = wire_encoding_from_number((unsigned)match->encoding);
        any_encoded |= encodings[index] != TRAWL_ENCODING_PLAIN;
    }
    for (size_t index = 0; index < found->n_counts; index++) {
        const Trawl__V1__PatternCount *count = found->counts[index];
        counts[index] = (trawl_client_count){count->count, label_of(count->label), count->pattern};
    }
    const trawl_client_result result = {.matches = matches,
                                        .count = found->n_matches,
                                        .labels = labels,
                                        .spans = receiver->wants_spans ? spans : NULL,
                                        .texts = receiver->wants_texts ? texts : NULL,
                                        .counts = counts,
                                        .count_of_counts = found->n_counts,
                                        .match_count = found->match_count,
                                        .truncated = found->truncated,
                                        .stopped_early = found->stopped_early,
                                        .document = found->document,
                                        .set_id = found->set_id,
                                        .encodings = any_encoded ? encodings : NULL};
    return receiver->on_result(receiver->context, &result) == 0 ? TRAWL_CLIENT_OK : tc_stop(error);
}
