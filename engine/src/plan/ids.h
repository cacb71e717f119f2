/* A key's id says which pattern it is a form of, and which form. In a list without encodings it is
 * the pattern's index. Otherwise two more bits come below the index, so ids keep its order. */
#ifndef TRAWL_PLAN_IDS_H
#define TRAWL_PLAN_IDS_H

#include "list/list.h"

enum {
    TW_ENCODING_ID_BITS = 2
};

typedef struct tw_ids {
    const trawl_list *list;
    unsigned shift; /* 0 or TW_ENCODING_ID_BITS */
} tw_ids;

static inline uint32_t tw_id_of(tw_ids ids, size_t pattern, trawl_encoding encoding) {
    return (uint32_t)pattern << ids.shift | (uint32_t)__builtin_ffs((int)encoding);
}

static inline uint32_t tw_id_pattern(tw_ids ids, uint32_t id) {
    return id >> ids.shift;
}

static inline trawl_encoding tw_id_encoding(tw_ids ids, uint32_t id) {
    return (trawl_encoding)((1u << (id & ((1u << ids.shift) - 1))) >> 1);
}

/* The boundary that a hit must be tested for. Base64 has no words or lines, and an address is found
 * only where it is whole. */
static inline trawl_boundary tw_id_boundary(tw_ids ids, uint32_t id) {
    trawl_boundary boundary = tw_list_boundary(ids.list, tw_id_pattern(ids, id));
    bool is_settled =
        boundary == TRAWL_BOUNDARY_ADDRESS || tw_id_encoding(ids, id) == TRAWL_ENCODING_BASE64;
    return is_settled ? TRAWL_BOUNDARY_NONE : boundary;
}

#endif
