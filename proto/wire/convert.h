/* The engine's structs to and from their messages. Nothing is copied: a result points into its
 * source. The *_from_message functions return false, with the reason in `error`, for an enum value
 * that this release does not know or options that contradict each other. */
#ifndef WIRE_CONVERT_H
#define WIRE_CONVERT_H

#include <stdbool.h>

#include <trawl.h>
#include <trawl/v1/matcher.pb-c.h>

void wire_pattern_to_message(const trawl_pattern *pattern, Trawl__V1__Pattern *message);
bool wire_pattern_from_message(const Trawl__V1__Pattern *message, trawl_pattern *pattern,
                               trawl_error *error);

/* For a request: makes a server refuse the pattern if it would ignore some of its options. */
void wire_pattern_guard(Trawl__V1__Pattern *message);

/* A match's encoding, which is one bit or none. */
static inline unsigned wire_encoding_to_number(unsigned encoding) {
    return (unsigned)__builtin_ffs((int)encoding);
}

static inline uint8_t wire_encoding_from_number(unsigned number) {
    return (uint8_t)(number > 0 && number <= 8 ? 1U << (number - 1) : 0);
}

/* The options that go into a message must have no other bits of `decode` than these. */
#define WIRE_DECODE_BITS                                                                           \
    (TRAWL_DECODE_JSON | TRAWL_DECODE_URL | TRAWL_DECODE_HTML | TRAWL_DECODE_ANSI)

void wire_scan_options_to_message(const trawl_scan_options *options,
                                  Trawl__V1__ScanOptions *message);
bool wire_scan_options_from_message(const Trawl__V1__ScanOptions *message,
                                    trawl_scan_options *options, trawl_error *error);

void wire_rewrite_options_to_message(const trawl_rewrite_options *options,
                                     Trawl__V1__ReplaceOptions *message);
bool wire_rewrite_options_from_message(const Trawl__V1__ReplaceOptions *message,
                                       trawl_rewrite_options *options, trawl_error *error);

#endif
