/* What a name stands for at one moment. Replicas that agree on it serve the same patterns. */
#ifndef SERVER_SETS_SET_STATE_H
#define SERVER_SETS_SET_STATE_H

#include "base/failure.h"

#include <common/set_id.h>

/* A deleted name begins again at version 1, so the version alone does not tell two states apart. */
typedef struct set_state {
    uint64_t version; /* 0 if there is no such name */
    char id[SET_ID_LENGTH + 1];
} set_state;

#define fail_no_such_name(why, name) fail(why, NOT_FOUND, "no set is called '%s'", name)

set_state set_state_of(uint64_t version, const char *id);

bool set_state_equals(const set_state *one, const set_state *other);

/* The state once the name is given to the list `id`. The same list again is no new version. */
set_state set_state_next(const set_state *now, const char *id);

/* Fails unless the name exists and has that version; 0 is any. */
bool set_state_check_version(const set_state *now, const char *name, uint64_t expected_version,
                             failure *why);

/* Fails with ABORTED unless the two are equal, or `expected` is NULL. */
bool set_state_check_unchanged(const set_state *now, const char *name, const set_state *expected,
                               failure *why);

#endif
