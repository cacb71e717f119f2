/* The body of a PATCH: {"add": [...], "remove": [...], "expected_version": N}. */
#ifndef SERVER_HTTP_PATCH_H
#define SERVER_HTTP_PATCH_H

#include "http/request.h"

/* The two lists are JSON Lines, for the reader of pattern files. */
typedef struct patch {
    byte_buffer add;
    byte_buffer remove;
    uint64_t expected_version;
} patch;

/* `self` starts with empty lists. Free it whether this fails or not. */
bool patch_read(patch *self, http_request *request);
void patch_free(patch *self);

#endif
