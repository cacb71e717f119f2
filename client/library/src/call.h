/* One gRPC call, driven by the calling thread. A send and a receive can be under way together. */
#ifndef TRAWL_CLIENT_CALL_H
#define TRAWL_CLIENT_CALL_H

#include "connection.h"

#include <protobuf-c/protobuf-c.h>
#include <stdbool.h>

/* How the message of a failure to connect begins. */
#define TC_CANNOT_CONNECT "cannot connect: "

/* Where the attempts at one operation go, and for how long. */
typedef struct tc_route {
    trawl_client *client;
    gpr_timespec deadline;
    grpc_channel *pinned; /* to one server, in place of the client's channel; or NULL */
    char peer[128];       /* the server that last answered NOT_FOUND */
} tc_route;

tc_route tc_route_new(trawl_client *client);

/* Sends later calls to `peer`, if that is a network address. */
void tc_route_pin(tc_route *route);

/* Goes back to the client's channel. Do this last with a route that may have been pinned. */
void tc_route_unpin(tc_route *route);

/* It must stay where it is between open and close. */
typedef struct tc_call {
    tc_route *route;
    grpc_completion_queue *queue;
    grpc_call *handle;
    bool sending, receiving;     /* under way */
    bool has_sent, has_received; /* so the metadata has been dealt with */
    bool wants_status;           /* the last receive brings the status */
    grpc_byte_buffer *outgoing, *incoming;
    grpc_metadata_array headers, trailers;
    grpc_status_code status;
    grpc_slice details;
} tc_call;

/* `path` must be a literal. */
void tc_call_open(tc_call *call, tc_route *route, const char *path, gpr_timespec deadline);

/* Cancels the call if it has not finished. Accepts a closed call, or one that is all zeros. */
void tc_call_close(tc_call *call);

/* Starts to send a message, which may be NULL, and to close this side if it is the last. */
void tc_call_send(tc_call *call, const ProtobufCMessage *message, bool last);

/* Starts to receive a message into `incoming`; if it is the only one, the status too. */
void tc_call_receive(tc_call *call, bool only);

/* Waits until the send or the receive is done. Cancels the call if `deadline` passes. */
void tc_call_wait(tc_call *call, gpr_timespec deadline);

/* Decodes `incoming` and empties it. Free the message with wire_free. */
trawl_client_status tc_call_take(tc_call *call, const ProtobufCMessageDescriptor *type,
                                 void **message, trawl_client_error *error);

/* Waits for the call's status, once there is no more to receive. */
trawl_client_status tc_call_finish(tc_call *call, trawl_client_error *error);

/* Finishes a call that has one reply, takes that, and closes the call. */
trawl_client_status tc_call_conclude(tc_call *call, const ProtobufCMessageDescriptor *type,
                                     void **reply, trawl_client_error *error);

/* One try at an operation. */
typedef trawl_client_status tc_attempt(void *operation, tc_route *route, trawl_client_error *error);

typedef struct tc_unary {
    const char *path;
    const ProtobufCMessage *request;
    const ProtobufCMessageDescriptor *reply_type;
    void *reply; /* after success; free it with wire_free */
} tc_unary;

tc_attempt tc_attempt_unary;

#endif
