#include "shims/abseil.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

enum {
    ON_DEADLOCK_CYCLE_IGNORE = 0
};

/* The symbol of absl::SetMutexDeadlockDetectionMode holds the name of Abseil's release, which the
 * build reads from its headers. */
void abseil_stop_deadlock_detection(void) {
    if (!NEEDS_ABSEIL_SHIM)
        return;
    char symbol[160];
    snprintf(symbol, sizeof symbol,
             "_ZN4absl%zu%s29SetMutexDeadlockDetectionModeENS0_15OnDeadlockCycleE",
             strlen(ABSEIL_NAMESPACE), ABSEIL_NAMESPACE);
    void (*set_mode)(int mode);
    *(void **)&set_mode = dlsym(RTLD_DEFAULT, symbol);
    if (set_mode)
        set_mode(ON_DEADLOCK_CYCLE_IGNORE);
}
