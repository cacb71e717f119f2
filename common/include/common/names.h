/* How options of patterns and scans are spelled, in files, flags, queries and output alike. */
#ifndef COMMON_NAMES_H
#define COMMON_NAMES_H

#include <stddef.h>
#include <stdint.h>

#include "common/failure.h"

typedef struct name_table {
    const char *noun;
    const char *const *names;
    unsigned count;
} name_table;

/* Name N stands for the value N. */
extern const name_table case_names;     /* trawl_case */
extern const name_table boundary_names; /* trawl_boundary */

/* Name N stands for the bit 1 << N. */
extern const name_table encoding_names; /* TRAWL_ENCODING_... */
extern const name_table decoding_names; /* TRAWL_DECODE_... */

#define CASE_CHOICES "exact|ascii|unicode|loose"
#define BOUNDARY_CHOICES "none|word|line|domain|address"

/* Letter case makes no difference. A failure lists the names and overwrites `why`. */
bool name_parse(const name_table *table, const char *text, size_t size, unsigned *value,
                failure *why);

/* Adds to `bits` each name in a list such as "json,url". Spaces, ';' and '|' separate too. */
bool names_parse(const name_table *table, const char *text, size_t size, uint32_t *bits,
                 failure *why);

/* "unknown" for a value that this release does not have. */
const char *name_of_value(const name_table *table, unsigned value);

/* The name of the lowest bit that is set; "plain" if none is. */
const char *name_of_bit(const name_table *table, uint32_t bits);

typedef struct joined_names {
    char text[96];
} joined_names;

/* Such as "utf16le,base64"; "" for no bits. */
joined_names names_join(const name_table *table, uint32_t bits);

/* All of them, for a message: "none, word, line, domain or address". */
joined_names names_offer(const name_table *table);

#endif
