#include "call.h"

#include "error.h"
#include "old_server.h"
#include "wire/buffers.h"

#include <grpc/support/alloc.h>
#include <stdio.h>
#include <string.h>

#define NEVER gpr_inf_future(GPR_CLOCK_MONOTONIC)

enum {
    RECONNECT_MS = 20
};

/* Connections make progress only while a thread polls, and a call that fails at once never does.
 * Without this, a call that is not retried would fail for seconds after its server is back. */
static void let_reconnect(grpc_channel *channel) {
    if (grpc_channel_check_connectivity_state(channel, false) != GRPC_CHANNEL_TRANSIENT_FAILURE)
        return;
    grpc_completion_queue *queue = grpc_completion_queue_create_for_next(NULL);
    grpc_channel_reset_connect_backoff(channel);
    grpc_channel_watch_connectivity_state(channel, GRPC_CHANNEL_TRANSIENT_FAILURE,
                                          gpr_time_from_millis(RECONNECT_MS, GPR_TIMESPAN), queue,
                                          NULL);
    grpc_completion_queue_next(queue, NEVER, NULL);
    grpc_completion_queue_destroy(queue);
}

tc_route tc_route_new(trawl_client *client) {
    const tc_route route = {.client = client, .deadline = tc_deadline(client)};
    let_reconnect(client->channel);
    return route;
}

void tc_route_pin(tc_route *route) {
    tc_route_unpin(route);
    if (strncmp(route->peer, "ipv", 3) == 0)
        route->pinned = tc_channel_new(route->client, route->peer);
}

void tc_route_unpin(tc_route *route) {
    if (route->pinned)
        grpc_channel_destroy(route->pinned);
    route->pinned = NULL;
}

void tc_call_open(tc_call *call, tc_route *route, const char *path, gpr_timespec deadline) {
    *call = (tc_call){.route = route,
                      .queue = grpc_completion_queue_create_for_next(NULL),
                      .status = GRPC_STATUS_INTERNAL,
                      .details = grpc_empty_slice()};
    call->handle = grpc_channel_create_call(
        route->pinned ? route->pinned : route->client->channel, NULL, GRPC_PROPAGATE_DEFAULTS,
        call->queue, grpc_slice_from_static_string(path), NULL, deadline, NULL);
}

void tc_call_close(tc_call *call) {
    if (!call->handle)
        return;
    if (call->sending || call->receiving)
        grpc_call_cancel(call->handle, NULL);
    while (call->sending || call->receiving)
        tc_call_wait(call, NEVER);
    grpc_byte_buffer_destroy(call->outgoing);
    grpc_byte_buffer_destroy(call->incoming);
    grpc_metadata_array_destroy(&call->headers);
    grpc_metadata_array_destroy(&call->trailers);
    grpc_slice_unref(call->details);
    grpc_call_unref(call->handle);
    grpc_completion_queue_destroy(call->queue);
    *call = (tc_call){0};
}

/* A batch's tag is the flag that says it is under way. */
static void start(tc_call *call, const grpc_op *ops, size_t count, bool *under_way) {
    *under_way = grpc_call_start_batch(call->handle, ops, count, under_way, NULL) == GRPC_CALL_OK;
    if (!*under_way)
        grpc_call_cancel_with_status(call->handle, GRPC_STATUS_INTERNAL, "gRPC refused a batch",
                                     NULL);
}

void tc_call_send(tc_call *call, const ProtobufCMessage *message, bool last) {
    trawl_client *client = call->route->client;
    grpc_op ops[3];
    size_t count = 0;
    if (!call->has_sent)
        ops[count++] = (grpc_op){.op = GRPC_OP_SEND_INITIAL_METADATA,
                                 .data.send_initial_metadata = {.count = client->token_count,
                                                                .metadata = &client->token}};
    grpc_byte_buffer_destroy(call->outgoing);
    call->outgoing = message ? wire_pack(message) : NULL;
    if (message)
        ops[count++] =
            (grpc_op){.op = GRPC_OP_SEND_MESSAGE, .data.send_message.send_message = call->outgoing};
    if (last)
        ops[count++] = (grpc_op){.op = GRPC_OP_SEND_CLOSE_FROM_CLIENT};
    call->has_sent = true;
    start(call, ops, count, &call->sending);
}

static grpc_op status_op(tc_call *call) {
    call->wants_status = true;
    return (grpc_op){.op = GRPC_OP_RECV_STATUS_ON_CLIENT,
                     .data.recv_status_on_client = {.trailing_metadata = &call->trailers,
                                                    .status = &call->status,
                                                    .status_details = &call->details}};
}

void tc_call_receive(tc_call *call, bool only) {
    grpc_op ops[3] = {
        {.op = GRPC_OP_RECV_MESSAGE, .data.recv_message.recv_message = &call->incoming}};
    size_t count = 1;
    if (!call->has_received)
        ops[count++] = (grpc_op){.op = GRPC_OP_RECV_INITIAL_METADATA,
                                 .data.recv_initial_metadata = {&call->headers}};
    if (only)
        ops[count++] = status_op(call);
    call->has_received = true;
    start(call, ops, count, &call->receiving);
}

void tc_call_wait(tc_call *call, gpr_timespec deadline) {
    grpc_event event = grpc_completion_queue_next(call->queue, deadline, NULL);
    if (event.type == GRPC_OP_COMPLETE)
        *(bool *)event.tag = false; /* a failed batch shows in the call's status */
    else
        grpc_call_cancel_with_status(call->handle, GRPC_STATUS_DEADLINE_EXCEEDED,
                                     "the server did not answer in time", NULL);
}

trawl_client_status tc_call_take(tc_call *call, const ProtobufCMessageDescriptor *type,
                                 void **message, trawl_client_error *error) {
    *message = wire_unpack(type, call->incoming);
    grpc_byte_buffer_destroy(call->incoming);
    call->incoming = NULL;
    return *message ? TRAWL_CLIENT_OK : tc_fail_reply(error, "is missing or malformed");
}

static void note_peer(tc_call *call) {
    char *peer = grpc_call_get_peer(call->handle);
    (void)snprintf(call->route->peer, sizeof call->route->peer, "%s", peer);
    gpr_free(peer);
}

static trawl_client_status describe_status(const tc_call *call, trawl_client_error *error) {
    trawl_client_status status = (unsigned)call->status <= GRPC_STATUS_UNAUTHENTICATED
                                     ? (trawl_client_status)call->status
                                     : TRAWL_CLIENT_UNKNOWN;
    char *details = grpc_slice_to_c_string(call->details);
    /* Of gRPC's long account of a failure to connect, only the last part says why. */
    const char *cause =
        status == TRAWL_CLIENT_UNAVAILABLE ? strstr(details, "; last error: ") : NULL;
    for (const char *next = cause; next; next = strstr(cause, ": "))
        cause = next + 2;
    if (cause)
        tc_describe(error, status, TC_CANNOT_CONNECT "%s", cause);
    else if (status == TRAWL_CLIENT_INVALID_ARGUMENT && tc_is_refusal_by_old_server(details))
        status = tc_fail_old_server(details, error);
    else
        tc_describe(error, status, "%s", *details ? details : trawl_client_status_name(status));
    gpr_free(details);
    return status;
}

trawl_client_status tc_call_finish(tc_call *call, trawl_client_error *error) {
    if (!call->wants_status) {
        grpc_op op = status_op(call);
        start(call, &op, 1, &call->receiving);
    }
    while (call->receiving)
        tc_call_wait(call, tc_deadline(call->route->client));
    if (call->status == GRPC_STATUS_OK)
        return TRAWL_CLIENT_OK;
    if (call->status == GRPC_STATUS_NOT_FOUND)
        note_peer(call);
    return describe_status(call, error);
}

trawl_client_status tc_call_conclude(tc_call *call, const ProtobufCMessageDescriptor *type,
                                     void **reply, trawl_client_error *error) {
    trawl_client_status status = tc_call_finish(call, error);
    if (status == TRAWL_CLIENT_OK)
        status = tc_call_take(call, type, reply, error);
    tc_call_close(call);
    return status;
}

trawl_client_status tc_attempt_unary(void *operation, tc_route *route, trawl_client_error *error) {
    tc_unary *unary = operation;
    tc_call call;
    tc_call_open(&call, route, unary->path, route->deadline);
    tc_call_send(&call, unary->request, true);
    tc_call_receive(&call, true);
    return tc_call_conclude(&call, unary->reply_type, &unary->reply, error);
}
