/* Stands between the program and the allocator, through the linker's --wrap. */
#ifndef TRAWL_TESTS_HEAP_H
#define TRAWL_TESTS_HEAP_H

#include <stddef.h>

typedef struct heap_state {
    size_t live_bytes, peak_bytes;
    size_t requests;
    size_t failing_request; /* the number of the request that fails; 0 for none */
} heap_state;

extern heap_state heap;

#endif
