/* rpc.h without gRPC: the requests are in memory, and nothing ever waits. */
#ifndef TESTS_SERVER_FAKE_CALL_H
#define TESTS_SERVER_FAKE_CALL_H

#include "rpc/rpc.h"

struct rpc_call {
    const rope *requests;
    size_t request_count;
    size_t work_left; /* then the call is cancelled */
    void (*on_response)(const byte_buffer *response, void *context);
    void *context;
    byte_buffer output;
    failure failure;
};

/* Runs the handler, and hands over its last response as the server would. */
void fake_call_run(rpc_call *call, const rpc_method *method, void *service);

#endif
