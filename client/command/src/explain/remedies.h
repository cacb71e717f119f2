/* The changes of options that might make a pattern match. */
#ifndef EXPLAIN_REMEDIES_H
#define EXPLAIN_REMEDIES_H

#include <stdbool.h>

#include "trawl.h"

typedef struct remedy {
    const char *cause;  /* its name in JSON */
    const char *advice; /* for people; NULL if dropping the boundary is all there is to say */
    bool drops_exceptions;
    bool drops_boundary;
    bool drops_decoding;
    trawl_case case_mode;    /* at least */
    trawl_boundary boundary; /* for a literal that has the form for it */
    uint32_t encodings;
    uint32_t decode;
} remedy;

/* The least change comes first. One without a `cause` ends them. */
extern const remedy remedies[];

/* Whether the text has what the remedy would decode, and a scan with `decode` does not yet. */
bool remedy_is_worth_trying(const remedy *change, uint32_t decode, const void *text, size_t size);

/* Returns false if the remedy cannot help this pattern, or an earlier one comes to the same. */
bool remedy_apply(const remedy *change, trawl_pattern *pattern);

#endif
