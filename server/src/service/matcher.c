#include "service/matcher.h"

#include <stdlib.h>
#include <wire/buffers.h>

static const rpc_method methods[] = {
    {WIRE_MATCHER_PATH("Scan"), RPC_UNARY, ROLE_SCAN, handle_scan},
    {WIRE_MATCHER_PATH("ScanBatch"), RPC_UNARY, ROLE_SCAN, handle_scan_batch},
    {WIRE_MATCHER_PATH("ScanStream"), RPC_BOTH_STREAMS, ROLE_SCAN, handle_scan_stream},
    {WIRE_MATCHER_PATH("Replace"), RPC_UNARY, ROLE_SCAN, handle_replace},
    {WIRE_MATCHER_PATH("ReplaceStream"), RPC_BOTH_STREAMS, ROLE_SCAN, handle_replace_stream},
    {WIRE_MATCHER_PATH("GetSet"), RPC_UNARY, ROLE_SCAN, handle_get_set},
    {WIRE_MATCHER_PATH("ListSets"), RPC_UNARY, ROLE_SCAN, handle_list_sets},
    {WIRE_MATCHER_PATH("CompilePatterns"), RPC_UNARY, ROLE_ADMIN, handle_compile_patterns},
    {WIRE_MATCHER_PATH("UploadPatterns"), RPC_CLIENT_STREAM, ROLE_ADMIN, handle_compile_patterns},
    {WIRE_MATCHER_PATH("UpdatePatterns"), RPC_UNARY, ROLE_ADMIN, handle_update_patterns},
    {WIRE_MATCHER_PATH("DeleteSet"), RPC_UNARY, ROLE_ADMIN, handle_delete_set},
    {0}};

bool matcher_init(matcher *self, const limits *bounds, catalog *sets, size_t workers,
                  failure *why) {
    *self = (matcher){.bounds = bounds, .sets = sets};
    self->workers = aligned_alloc(_Alignof(matcher_worker), workers * sizeof *self->workers);
    if (!self->workers)
        return fail_memory(why);
    memset(self->workers, 0, workers * sizeof *self->workers);
    for (; self->worker_count < workers; self->worker_count++)
        self->workers[self->worker_count].scanners.max_bytes = bounds->scanner_memory;
    return true;
}

void matcher_free(matcher *self) {
    for (size_t index = 0; index < self->worker_count; index++)
        scanners_clear(&self->workers[index].scanners);
    free(self->workers);
}

void matcher_tick(matcher *self, size_t worker) {
    matcher_worker *own = &self->workers[worker];
    scanners_drop_retired(&own->scanners);
    atomic_store(&own->scanner_bytes, own->scanners.bytes);
}

static void tick(void *state, size_t worker) {
    matcher_tick(state, worker);
}

rpc_service matcher_service(matcher *self) {
    return (rpc_service){.methods = methods, .state = self, .tick = tick};
}
