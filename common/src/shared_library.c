#include "common/shared_library.h"

#include "common/text.h"

#include <dlfcn.h>
#include <pthread.h>

/* The library stays loaded until the process ends. */
static bool find_functions(shared_library *library) {
    void *handle = dlopen(library->file, RTLD_NOW | RTLD_LOCAL);
    for (size_t at = 0; handle && library->names[at]; at++) {
        void *function = dlsym(handle, library->names[at]);
        if (!function)
            return false;
        memcpy((char *)library->functions + at * sizeof function, &function, sizeof function);
    }
    return handle != NULL;
}

bool shared_library_load(shared_library *library, const char *format, failure *why) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    if (library->is_loaded)
        return true;
    pthread_mutex_lock(&lock);
    bool loaded = library->is_loaded || find_functions(library);
    library->is_loaded = loaded;
    pthread_mutex_unlock(&lock);
    if (!loaded)
        failure_replace(why, FAILURE_UNIMPLEMENTED, "%s data needs %s (Debian's package %s): %s",
                        format, library->file, library->package, text_show(dlerror()).text);
    return loaded;
}
