/* Notices a list that is read line by line though it has another format, and so never matches. */
#ifndef COMMON_LOOKALIKE_H
#define COMMON_LOOKALIKE_H

#include "reader/report.h"

#define PAIR_ARROW "==>"

/* Raises at most one doubt, from the first lines of the file. */
void lookalike_check(file_report *report, span first_lines);

/* Whether the text begins as a list in JSON does. */
bool lookalike_is_json(span text);

/* One IP address, perhaps with a zone as in fe80::1%lo0. */
bool lookalike_is_hosts_address(span word);

/* An address, a range, a host name or a file's hash, defanged or not. */
bool lookalike_is_indicator(span text);

#endif
