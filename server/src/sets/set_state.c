#include "sets/set_state.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

set_state set_state_of(uint64_t version, const char *id) {
    set_state state = {.version = version};
    snprintf(state.id, sizeof state.id, "%s", id);
    return state;
}

bool set_state_equals(const set_state *one, const set_state *other) {
    return one->version == other->version && strcmp(one->id, other->id) == 0;
}

set_state set_state_next(const set_state *now, const char *id) {
    return set_state_of(now->version + (strcmp(now->id, id) != 0), id);
}

bool set_state_check_version(const set_state *now, const char *name, uint64_t expected_version,
                             failure *why) {
    if (!*now->id)
        return fail_no_such_name(why, name);
    return expected_version == 0 || expected_version == now->version ||
           fail(why, ABORTED, "expected_version is %" PRIu64 ", but '%s' has version %" PRIu64,
                expected_version, name, now->version);
}

bool set_state_check_unchanged(const set_state *now, const char *name, const set_state *expected,
                               failure *why) {
    return !expected || set_state_equals(now, expected) ||
           fail(why, ABORTED, "'%s' has changed since its version %" PRIu64, name,
                expected->version);
}
