/* A pass is one part's search through one text: the input, or a layer on it. Its offsets are those
 * of that text. */
#ifndef TRAWL_SCAN_PASS_H
#define TRAWL_SCAN_PASS_H

#include "plan/part.h"
#include "scan/layer.h"
#include "scan/worker.h"

/* The matches of exceptions that may still cover something, with ascending starts and ends. */
typedef struct tw_covers {
    trawl_span *spans;
    size_t first, end, capacity;
} tw_covers;

typedef struct tw_pass {
    const tw_part *part;
    tw_layer *layer;
    /* The last of the decoders below it that only add matches, or NULL. Where that has changed
     * nothing, another pass has the same hits. */
    const tw_layer *adding;
    size_t reading, worker; /* which of a scanner's workers serves it */

    uint64_t position;  /* the hits that end here or earlier are done with */
    uint64_t decidable; /* those that end here or earlier can be judged with the text at hand */
    uint64_t earliest;  /* no hit that ends after `looked` starts before this */
    uint64_t looked;
    tw_progress progress;

    size_t stride; /* of exceptions: the least that the next search reads */
    tw_covers covers[TW_MAX_KEY_SETS];
} tw_pass;

/* One key set's hits in a block of a pass. */
typedef struct tw_source {
    tw_pass *pass;
    const tw_window *text;
    size_t key_set;
    uint64_t base; /* the offset from which the ends count */
    tw_found found;
    const uint8_t *lengths; /* of addresses, one for each hit; else NULL */
    tw_skip_links *skip_links;
    uint64_t next_end; /* in the input, for selection's use */
} tw_source;

/* The last end that the text at hand lets the pass judge. */
uint64_t tw_pass_decidable(const tw_pass *pass, const tw_window *input);

/* Raises `earliest` for the hits that end after `offset`. With `closely`, it reads the text back
 * from there for a byte that no hit can hold. */
void tw_pass_look_back(tw_pass *pass, const tw_window *text, uint64_t offset, bool closely);

/* No hit that is still wanted starts before this. */
static inline uint64_t tw_pass_first_start(const tw_pass *pass) {
    return pass->part->is_exception ? tw_less(pass->position + 1, pass->part->longest)
                                    : pass->earliest;
}

/* What a search may leave out. */
typedef struct tw_narrowing {
    unsigned variant; /* of the automaton */
    uint64_t floor;   /* no hit that starts earlier is wanted */
} tw_narrowing;

/* Moves the pass on to `to`, by at most TW_BLOCK_BYTES, and appends a source for each key set that
 * has hits. Returns the new end of the sources, or NULL when out of memory. */
tw_source *tw_pass_search(tw_pass *pass, tw_worker *worker, const tw_tier *tier,
                          const tw_window *text, uint64_t to, tw_narrowing narrowing,
                          tw_source *sources);

/* The same for hits that were found by other means, one of `found` for each key set. */
static inline tw_source *tw_pass_add_sources(tw_pass *pass, tw_worker *worker,
                                             const tw_window *text, uint64_t base,
                                             const tw_found *found, tw_source *sources) {
    for (size_t at = 0; at < pass->part->key_set_count; at++)
        if (found[at].count)
            *sources++ = (tw_source){.pass = pass,
                                     .text = text,
                                     .key_set = at,
                                     .base = base,
                                     .found = found[at],
                                     .lengths = worker->addresses.lengths,
                                     .skip_links = &worker->skip_links[at]};
    return sources;
}

#endif
