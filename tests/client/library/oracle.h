/* What a server must answer, worked out in this process. Results are compared as bytes. */
#ifndef TESTS_CLIENT_ORACLE_H
#define TESTS_CLIENT_ORACLE_H

#include "common/buffer.h"
#include "trawl_client.h"

/* Steps a seeded generator. */
uint32_t oracle_random(uint64_t *seed);

/* Appends `size` bytes: patterns of the list, parts of them, and other characters. */
void oracle_text(const trawl_list *list, size_t size, uint64_t *seed, byte_buffer *text);

/* Each appends the matches, with their spans if they have any, to the byte_buffer in `record`. */
int oracle_record_batch(void *record, const trawl_batch *batch);
int oracle_record_result(void *record, const trawl_client_result *result);

int oracle_record_output(void *record, const void *data, size_t size);

bool oracle_begins_with(const byte_buffer *whole, const byte_buffer *start);

static inline bool oracle_agrees(const byte_buffer *expected, const byte_buffer *actual) {
    return expected->size == actual->size && oracle_begins_with(expected, actual);
}

#endif
