/* What a pattern's options ask of its literal. */
#ifndef TRAWL_LIST_LITERAL_H
#define TRAWL_LIST_LITERAL_H

#include "trawl.h"

/* Fails unless the literal, which is not empty, suits the case mode, boundary and encodings. */
trawl_status tw_check_literal(const trawl_pattern *pattern, trawl_error *error);

#endif
