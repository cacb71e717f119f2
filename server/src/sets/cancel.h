/* How long work learns that nobody waits for it any more. */
#ifndef SERVER_SETS_CANCEL_H
#define SERVER_SETS_CANCEL_H

#include "base/failure.h"

/* {0} never cancels. The thread that does the work calls the function often. */
typedef struct cancel_check {
    bool (*is_cancelled)(void *context);
    void *context;
} cancel_check;

static inline bool may_go_on(cancel_check cancel, failure *why) {
    return !cancel.is_cancelled || !cancel.is_cancelled(cancel.context) ||
           fail(why, CANCELLED, "the change was cancelled");
}

/* The same check as libtrawl calls it: `cancel` is a cancel_check. */
static inline int cancel_callback(void *cancel) {
    failure ignored = {0};
    return !may_go_on(*(const cancel_check *)cancel, &ignored);
}

#endif
