#include "wire/grpc_api.h"

#include <stdlib.h>

#if GRPC_AT_LEAST(65)

/* The log now belongs to Abseil, and the environment is the only way to it from C. */
void wire_silence_grpc(void) {
    (void)setenv("GRPC_VERBOSITY", "NONE", 1);
}

#else

static void discard(gpr_log_func_args *entry) {
    (void)entry;
}

void wire_silence_grpc(void) {
    gpr_set_log_function(discard);
}

#endif
