#include "sets/changes.h"

#include "sets/edit.h"
#include "sets/list_limits.h"
#include "sets/registry.h"

/* Refuses what would only be refused after the compile. */
static bool check_early(catalog *self, const char *name, failure *why) {
    return !*name || (catalog_check_owner(self, name, false, why) &&
                      (!self->shared || self->shared->check(self->shared->context, why)));
}

static bool compile_and_publish(catalog *self, const trawl_list *list, const set_change *change,
                                set_view *result, failure *why) {
    compile_terms terms = {.name = change->name, .cancel = change->cancel};
    live_set *set = catalog_compile(self, list, &terms, why);
    bool published =
        set && may_go_on(change->cancel, why) && catalog_publish(self, set, change, result, why);
    live_set_release(set);
    return published;
}

bool catalog_put(catalog *self, const char *name, const trawl_list *list, cancel_check cancel,
                 set_view *result, failure *why) {
    set_change change = {.name = name, .cancel = cancel};
    return check_early(self, name, why) && compile_and_publish(self, list, &change, result, why);
}

/* The version that an update starts from. Its list is in `fetched`, or else in `served`. */
typedef struct starting_point {
    set_state state;
    live_set *served;
    trawl_list *fetched;
} starting_point;

static bool find_latest(catalog *self, const char *name, starting_point *start, failure *why) {
    set_view view;
    failure missing = {0};
    if (catalog_find(self, name, &view, &missing)) {
        start->served = view.set;
        start->state = set_view_state(&view);
    }
    const shared_store *shared = self->shared;
    const char *known_id = start->served ? start->served->id : "";
    if (shared &&
        !shared->read(shared->context, name, known_id, &start->state, &start->fetched, why))
        return false;
    return start->served || start->fetched || fail_no_such_name(why, name);
}

static bool update_once(catalog *self, set_update *update, cancel_check cancel, set_view *result,
                        failure *why) {
    starting_point start = {0};
    edited_list edit = {0};
    set_change change = {.name = update->name, .expected = &start.state, .cancel = cancel};
    bool done =
        may_go_on(cancel, why) && find_latest(self, update->name, &start, why) &&
        set_state_check_version(&start.state, update->name, update->expected_version, why) &&
        edit_list(start.fetched ? start.fetched : trawl_set_list(start.served->engine), update->add,
                  update->remove, &edit, why);
    trawl_list_free(start.fetched);
    live_set_release(start.served);
    done = done &&
           (edit.added <= edit.removed ||
            check_pattern_count(self->bounds, trawl_list_count(edit.list), why)) &&
           compile_and_publish(self, edit.list, &change, result, why);
    trawl_list_free(edit.list);
    update->added = edit.added;
    update->removed = edit.removed;
    return done;
}

/* If another change gets in first, this one is made again on top of it. */
bool catalog_update(catalog *self, set_update *update, cancel_check cancel, set_view *result,
                    failure *why) {
    if (!check_early(self, update->name, why))
        return false;
    while (!update_once(self, update, cancel, result, why)) {
        if (why->code != FAILURE_ABORTED || update->expected_version != 0)
            return false;
        why->code = FAILURE_NONE;
    }
    return true;
}

bool catalog_delete(catalog *self, const char *reference, uint64_t expected_version, failure *why) {
    if (!self->shared || !*reference || set_id_is_valid(reference))
        return catalog_remove(self, reference, expected_version, false, why);
    return check_early(self, reference, why) && name_check(reference, "set", why) &&
           self->shared->remove(self->shared->context, reference, expected_version, why);
}
