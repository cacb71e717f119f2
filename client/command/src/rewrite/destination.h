/* Where --output-dir and --in-place put the rewritten copy of each input. */
#ifndef COMMAND_REWRITE_DESTINATION_H
#define COMMAND_REWRITE_DESTINATION_H

#include "input/walk.h"

/* Shared by all threads. Starts as {0}, but for the first field. */
typedef struct destinations {
    const char *folder_path; /* NULL to write in place */

    int folder;
    void *operands;      /* a search tree of their file_identity, so that none is overwritten */
    string_list to_skip; /* the folder's paths inside operands, each with a slash at the end */
    void *names;         /* a search tree of the paths below the folder that have been handed out */
} destinations;

/* Checks the operands, and makes the folder if need be. Close `self` either way. */
bool destinations_open(destinations *self, const string_list *operands, failure *why);
void destinations_close(destinations *self);

/* Whether the input lies in the folder, and so is output. */
bool destinations_hold(const destinations *self, const input_entry *input);

/* Fails if the input's copy would have the name of an earlier one. For one thread at a time. */
bool destinations_claim(destinations *self, const input_entry *input, failure *why);

/* Opens the folder that the input's copy belongs in, through no link, and points `name` at the
 * copy's name. Returns the descriptor, or -1. */
int destinations_open_parent(const destinations *self, const input_entry *input, const char **name,
                             failure *why);

#endif
