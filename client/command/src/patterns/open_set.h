/* From the flags that give patterns to a set that a backend can scan with. */
#ifndef COMMAND_OPEN_SET_H
#define COMMAND_OPEN_SET_H

#include "backend/backend.h"
#include "patterns/pattern_arguments.h"

/* The backend that the flags ask for, or NULL after a complaint. See remote_program_require. */
const backend *backend_choose(const connection_options *connection);

typedef struct open_set {
    const backend *matcher;
    void *handle;
    trawl_list *list; /* NULL if the set was opened by name */
} open_set;

/* These three fill in the request's `list` or `name`, and complain on failure. Close the set either
 * way. */
bool open_set_init(open_set *set, const backend *matcher, const pattern_arguments *patterns,
                   set_request request);

/* Takes the list over. It may be NULL, after a failure that has been complained of. */
bool open_set_of_list(open_set *set, const backend *matcher, trawl_list *list, set_request request);

/* Always from patterns, never by name. Unless `name` is NULL, the server keeps the set under it. */
bool open_set_compile(open_set *set, const backend *matcher, const pattern_arguments *patterns,
                      const connection_options *connection, const char *name);

void open_set_close(open_set *set);

/* Fetches the patterns if need be. Complains and returns NULL on failure. */
const trawl_list *open_set_patterns(const open_set *set);

/* Warns of each tag that no pattern carries: a misspelt one would look like clean input. Complains
 * and returns false on failure. */
bool open_set_check_tags(const open_set *set, const string_list *tags);

/* Whether it has patterns, but none with a replacement of its own. */
bool open_set_lacks_replacements(const open_set *set);

#endif
