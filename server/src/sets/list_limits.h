/* The limits on a list, wherever it comes from. */
#ifndef SERVER_SETS_LIST_LIMITS_H
#define SERVER_SETS_LIST_LIMITS_H

#include "config/config.h"

bool check_pattern_count(const limits *bounds, size_t count, failure *why);

/* `part` is what the message calls it, such as "literal". */
bool check_pattern_part(const limits *bounds, const char *part, size_t size, failure *why);

/* Checks each part, and adds their sizes to `*bytes`. */
bool check_pattern(const limits *bounds, const trawl_pattern *pattern, size_t *bytes, failure *why);

bool check_list(const limits *bounds, const trawl_list *list, failure *why);

#endif
