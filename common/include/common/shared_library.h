/* Libraries that are loaded when first needed. Linking libarchive and all it depends on would make
 * each start of the command take several times as long as a small scan does. */
#ifndef COMMON_SHARED_LIBRARY_H
#define COMMON_SHARED_LIBRARY_H

#include <stdatomic.h>

#include "common/failure.h"

typedef struct shared_library {
    const char *file;         /* such as "libzstd.so.1" */
    const char *package;      /* Debian's, for the message */
    const char *const *names; /* of its functions; NULL ends them */
    void *functions;          /* a struct with a pointer for each, in that order */
    atomic_bool is_loaded;
} shared_library;

/* Defines `NAME_library`, and the struct `NAME` through which its functions are called with their
 * own types. `FUNCTIONS(F)` applies F to each function that the library's header declares. */
#define SHARED_LIBRARY(name, file_name, package_name, FUNCTIONS)                                   \
    static struct { FUNCTIONS(SHARED_LIBRARY_POINTER) }(name);                                     \
    static shared_library name##_library = {                                                       \
        .file = (file_name),                                                                       \
        .package = (package_name),                                                                 \
        .names = (const char *const[]){FUNCTIONS(SHARED_LIBRARY_NAME) NULL},                       \
        .functions = &(name)}
#define SHARED_LIBRARY_POINTER(function) __typeof__(function) *(function);
#define SHARED_LIBRARY_NAME(function) #function,

/* Any thread may call this, any number of times. `format` names what the library is to read. */
bool shared_library_load(shared_library *library, const char *format, failure *why);

#endif
