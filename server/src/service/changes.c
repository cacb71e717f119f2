/* CompilePatterns, UploadPatterns, UpdatePatterns and DeleteSet. A worker reads the request; the
 * rest happens on a background thread. */
#include "codec/writer.h"
#include "service/intake.h"
#include "service/messages.h"
#include "sets/edit.h"
#include "sets/list_limits.h"

#include <trawl/v1/matcher.pb-c.h>
#include <wire/buffers.h>

enum {
    UPDATE_ADDED = 2,
    UPDATE_REMOVED = 3
};

typedef struct change {
    intake request;
    edited_list edit;
    set_view result;
} change;

/* The engine cannot be interrupted, but a list that nobody waits for any more is not published. */
static bool compile_and_publish(change *self, const trawl_list *list, const set_view *expected,
                                failure *why) {
    catalog *sets = self->request.service->sets;
    live_set *set = catalog_compile(sets, list, why);
    set_change wanted = {.name = self->request.name, .expected = expected};
    bool published = set && !rpc_abandoned(self->request.call) &&
                     catalog_publish(sets, set, &wanted, &self->result, why);
    live_set_release(set);
    return published;
}

static bool compile_task(void *argument, failure *why) {
    change *self = argument;
    bool done = compile_and_publish(self, self->request.patterns, NULL, why);
    /* Here, since freeing a large list takes a worker too long. */
    trawl_list_free(self->request.patterns);
    self->request.patterns = NULL;
    return done;
}

static bool update_once(change *self, failure *why) {
    const intake *request = &self->request;
    set_view current;
    if (!catalog_find(request->service->sets, request->name, &current, why))
        return false;
    bool done =
        set_view_check(&current, request->expected_version, why) &&
        edit_list(trawl_set_list(current.set->engine), request->patterns, request->removals,
                  &self->edit, why) &&
        (self->edit.added <= self->edit.removed ||
         check_pattern_count(request->service->bounds, trawl_list_count(self->edit.list), why)) &&
        compile_and_publish(self, self->edit.list, &current, why);
    trawl_list_free(self->edit.list);
    self->edit.list = NULL;
    live_set_release(current.set);
    return done;
}

/* If another change gets in first, this one is made again on top of it. */
static bool update_task(void *argument, failure *why) {
    change *self = argument;
    while (!update_once(self, why)) {
        if (why->code != GRPC_STATUS_ABORTED || self->request.expected_version != 0)
            return false;
        why->code = GRPC_STATUS_OK;
    }
    return true;
}

static void make_change(change *self, bool was_read, rpc_task *task) {
    rpc_call *call = self->request.call;
    if (was_read && rpc_offload(call, task, self)) {
        write_set(rpc_output(call), &self->result);
        write_number(rpc_output(call), UPDATE_ADDED, self->edit.added);
        write_number(rpc_output(call), UPDATE_REMOVED, self->edit.removed);
    }
    live_set_release(self->result.set);
    intake_close(&self->request);
}

void handle_compile_patterns(rpc_call *call, void *service) {
    change self = {0};
    make_change(&self, intake_read_list(&self.request, call, service), compile_task);
}

void handle_update_patterns(rpc_call *call, void *service) {
    change self = {0};
    make_change(&self, intake_read_update(&self.request, call, service), update_task);
}

typedef struct deletion {
    catalog *sets;
    Trawl__V1__DeleteSetRequest *request;
} deletion;

static bool delete_task(void *argument, failure *why) {
    const deletion *self = argument;
    return catalog_remove(self->sets, self->request->set, self->request->expected_version, false,
                          why);
}

void handle_delete_set(rpc_call *call, void *service) {
    deletion self = {((matcher *)service)->sets,
                     read_small_request(call, &trawl__v1__delete_set_request__descriptor)};
    if (self.request) {
        rpc_offload(call, delete_task, &self);
        wire_free(self.request);
    }
}
