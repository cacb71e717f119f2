/* Sets and their patterns on standard output, for people or as JSON Lines. */
#ifndef REMOTE_SETS_OUTPUT_H
#define REMOTE_SETS_OUTPUT_H

#include "trawl_client.h"

#include <stdbool.h>

/* `with_change` adds the numbers of patterns added and removed. */
void sets_print_json(const trawl_client_set_info *info, bool with_change);

void sets_print_heading(void);
void sets_print_row(const trawl_client_set_info *info);
void sets_print_details(const trawl_client_set_info *info);
void sets_print_outcome(const trawl_client_set_info *info, bool with_change);
void sets_print_deletion(const char *set, bool json);

/* Complains and returns false, having printed nothing, if JSON cannot hold some pattern. */
bool sets_print_patterns(const trawl_list *list, bool json, bool hex);

#endif
