/* What a list accepts. */
#ifndef TRAWL_LIST_CHECK_H
#define TRAWL_LIST_CHECK_H

#include "trawl.h"

/* Fails unless `pattern` is valid and fits as the list's next one. */
trawl_status tw_list_check(const trawl_list *list, const trawl_pattern *pattern,
                           trawl_error *error);

#endif
