/* Hands out a text in chunks. Each lies against an unmapped page, so reading past that end of it
 * faults, and is overwritten afterwards, so keeping a pointer to it shows. */
#ifndef TRAWL_TESTS_FEEDER_H
#define TRAWL_TESTS_FEEDER_H

#include "support/dice.h"

typedef struct feeding {
    bool streamed;     /* otherwise the text goes whole to the one-shot function */
    bool guard_before; /* otherwise the unmapped page follows the chunk */
    size_t first;      /* the size of the first chunk */
    size_t rest;       /* that of each later one; 0 for all the rest at once */
    uint64_t seed;     /* if not 0, later chunks have random sizes from 0 to `rest` */
} feeding;

typedef struct feeder {
    view text;
    uint8_t *room;
    size_t room_size;
    feeding plan;
    dice chance;
    uint8_t *chunk;
    size_t chunk_size;
    size_t fed; /* the offset of the chunk's end */
} feeder;

feeder feeder_open(view text);
void feeder_close(feeder *source);
void feeder_start(feeder *source, feeding plan);

/* Moves on to the next chunk, if there is one. There always is a first. */
bool feeder_next(feeder *source);

void print_feeding(const feeding *plan);

#endif
