/* CompilePatterns, UploadPatterns, UpdatePatterns and DeleteSet. A worker reads the request; the
 * rest happens on a background thread. */
#include "sets/changes.h"
#include "codec/writer.h"
#include "service/intake.h"
#include "service/messages.h"

#include <trawl/v1/matcher.pb-c.h>
#include <wire/buffers.h>

enum {
    UPDATE_ADDED = 2,
    UPDATE_REMOVED = 3
};

typedef struct change {
    intake request;
    set_update edit;
    set_view result;
} change;

/* By its client, its deadline, or a drain that has run out of time. */
static bool is_abandoned(void *call) {
    return rpc_abandoned(call);
}

static bool compile_task(void *argument, failure *why) {
    change *self = argument;
    intake *request = &self->request;
    bool done = catalog_put(request->service->sets, request->name, request->patterns,
                            (cancel_check){is_abandoned, request->call}, &self->result, why);
    /* Here, since freeing a large list takes a worker too long. */
    trawl_list_free(request->patterns);
    request->patterns = NULL;
    return done;
}

static bool update_task(void *argument, failure *why) {
    change *self = argument;
    const intake *request = &self->request;
    self->edit = (set_update){.name = request->name,
                              .add = request->patterns,
                              .remove = request->removals,
                              .expected_version = request->expected_version};
    return catalog_update(request->service->sets, &self->edit,
                          (cancel_check){is_abandoned, request->call}, &self->result, why);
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
    return catalog_delete(self->sets, self->request->set, self->request->expected_version, why);
}

void handle_delete_set(rpc_call *call, void *service) {
    deletion self = {((matcher *)service)->sets,
                     read_small_request(call, &trawl__v1__delete_set_request__descriptor)};
    if (self.request) {
        rpc_offload(call, delete_task, &self);
        wire_free(self.request);
    }
}
