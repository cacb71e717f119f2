#include "oracle.h"

uint32_t oracle_random(uint64_t *seed) {
    *seed = *seed * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(*seed >> 33);
}

void oracle_text(const trawl_list *list, size_t size, uint64_t *seed, byte_buffer *text) {
    static const char *const fillers[] = {" ", "\n", "x", "\xff", "é", "🔎", " and so on and on "};
    size_t end = text->size + size;
    while (text->size < end) {
        trawl_pattern pattern = TRAWL_PATTERN_INIT;
        trawl_list_get(list, oracle_random(seed) % trawl_list_count(list), &pattern, NULL);
        byte_buffer_append(text, pattern.literal, pattern.literal_size - oracle_random(seed) % 2);
        byte_buffer_append_string(
            text, fillers[oracle_random(seed) % (sizeof fillers / sizeof *fillers)]);
    }
    text->size = end;
}

static int record_matches(byte_buffer *record, const trawl_match *matches, const trawl_span *spans,
                          size_t count) {
    for (size_t index = 0; index < count; index++) {
        const uint64_t fields[] = {matches[index].pattern, matches[index].start,
                                   matches[index].end};
        byte_buffer_append(record, fields, sizeof fields);
        if (spans)
            byte_buffer_append(record, &spans[index], sizeof *spans);
    }
    return 0;
}

int oracle_record_batch(void *record, const trawl_batch *batch) {
    return record_matches(record, batch->matches, batch->spans, batch->count);
}

int oracle_record_result(void *record, const trawl_client_result *result) {
    return record_matches(record, result->matches, result->spans, result->count);
}

int oracle_record_output(void *record, const void *data, size_t size) {
    byte_buffer_append(record, data, size);
    return 0;
}

bool oracle_begins_with(const byte_buffer *whole, const byte_buffer *start) {
    return start->size <= whole->size &&
           (start->size == 0 || memcmp(whole->data, start->data, start->size) == 0);
}
