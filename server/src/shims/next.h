/* The files of this folder reach past gRPC's API, each for something that it gives no other way to
 * do. Most define a function that gRPC calls: the dynamic linker then finds trawld's first. Each
 * has a test that fails when it no longer takes effect; docs/operations.md lists them. */
#ifndef SERVER_SHIMS_NEXT_H
#define SERVER_SHIMS_NEXT_H

#include <dlfcn.h>

#define STAND_IN __attribute__((visibility("default")))

/* Declares `pointer`, and points it at the real function called `symbol` before main runs. */
#define REAL_FUNCTION(pointer, type, symbol)                                                       \
    static type *pointer;                                                                          \
    __attribute__((constructor)) static void find_##pointer(void) {                                \
        *(void **)&(pointer) = dlsym(RTLD_NEXT, symbol);                                           \
    }

#endif
