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

void wire_scan_options_to_message(const trawl_scan_options *options,
                                  Trawl__V1__ScanOptions *message);
bool wire_scan_options_from_message(const Trawl__V1__ScanOptions *message,
                                    trawl_scan_options *options, trawl_error *error);

void wire_rewrite_options_to_message(const trawl_rewrite_options *options,
                                     Trawl__V1__ReplaceOptions *message);
bool wire_rewrite_options_from_message(const Trawl__V1__ReplaceOptions *message,
                                       trawl_rewrite_options *options, trawl_error *error);

#endif
