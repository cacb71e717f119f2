#include "service/health.h"

#include "codec/writer.h"
#include "service/messages.h"

#include <common/text.h>
#include <grpc/health/v1/health.pb-c.h>
#include <wire/buffers.h>

#define STATUS(name) GRPC__HEALTH__V1__HEALTH_CHECK_RESPONSE__SERVING_STATUS__##name

enum {
    RESPONSE_STATUS = 1,
    /* Watchers have a limit of their own, so that they cannot use up the streams of others. */
    MAX_WATCHERS = 1024
};

/* Reads the request. `unknown` is filled in if it names no service of ours. */
static bool read_service(rpc_call *call, failure *unknown) {
    Grpc__Health__V1__HealthCheckRequest *request =
        read_small_request(call, &grpc__health__v1__health_check_request__descriptor);
    if (!request)
        return false;
    if (*request->service && strcmp(request->service, "trawl.v1.Matcher") != 0)
        (void)fail(unknown, NOT_FOUND,
                   "service is '%s', but there are only '' and trawl.v1.Matcher",
                   text_show(request->service).text);
    wire_free(request);
    return true;
}

static void handle_check(rpc_call *call, void *service) {
    health *self = service;
    if (read_service(call, rpc_failure(call)))
        write_number(rpc_output(call), RESPONSE_STATUS,
                     self->draining ? STATUS(NOT_SERVING) : STATUS(SERVING));
}

static bool send_status(rpc_call *call, int status) {
    write_number(rpc_output(call), RESPONSE_STATUS, (uint64_t)status);
    return rpc_write(call);
}

static void watch(health *self, rpc_call *call, bool known) {
    if (!known || !self->draining)
        send_status(call, known ? STATUS(SERVING) : STATUS(SERVICE_UNKNOWN));
    while (!self->draining && rpc_rest(call))
        continue;
    if (known)
        send_status(call, STATUS(NOT_SERVING));
    (void)fail(rpc_failure(call), UNAVAILABLE, "the server is shutting down");
}

static void handle_watch(rpc_call *call, void *service) {
    health *self = service;
    failure unknown = {0};
    if (!read_service(call, &unknown))
        return;
    if (!budget_take(&self->watchers, 1, MAX_WATCHERS)) {
        (void)fail(rpc_failure(call), RESOURCE_EXHAUSTED,
                   "%d clients are watching, which is the limit", MAX_WATCHERS);
        return;
    }
    watch(self, call, unknown.code == GRPC_STATUS_OK);
    budget_return(&self->watchers, 1);
}

rpc_service health_service(health *self) {
    static const rpc_method methods[] = {
        {WIRE_HEALTH_PATH("Check"), RPC_UNARY, ROLE_NONE, handle_check},
        {WIRE_HEALTH_PATH("Watch"), RPC_SERVER_STREAM, ROLE_NONE, handle_watch},
        {0}};
    return (rpc_service){.methods = methods, .state = self};
}
