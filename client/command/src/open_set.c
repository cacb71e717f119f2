#include "open_set.h"

#include <string.h>

#include "progress.h"
#include "remote_program.h"

const backend *backend_choose(const connection_options *connection) {
    if (!connection_is_remote(connection)) {
        return &local_backend;
    }
    const remote_support *remote = remote_program_require();
    return remote != NULL ? remote->backend : NULL;
}

bool open_set_init(open_set *set, const backend *matcher, const pattern_arguments *patterns,
                   set_request request) {
    *set = (open_set){.matcher = matcher};
    const char *name = pattern_arguments_set_name(patterns);
    /* No name has a slash, so that is a wrong path, and reading it says why. */
    if (connection_is_remote(request.connection) && name != NULL && strchr(name, '/') == NULL) {
        request.name = name;
    }
    if (request.name == NULL) {
        request.list = set->list = pattern_arguments_read(patterns);
        if (set->list == NULL) {
            return false;
        }
    }
    progress_set_activity(request.name == NULL ? "Compiling" : "Connecting");
    failure why;
    set->handle = matcher->set_open(&request, &why);
    return set->handle != NULL || complain("%s", why.message);
}

void open_set_close(open_set *set) {
    if (set->handle != NULL) {
        set->matcher->set_close(set->handle);
    }
    trawl_list_free(set->list);
}

const trawl_list *open_set_patterns(const open_set *set) {
    if (set->list != NULL) {
        return set->list;
    }
    progress_set_activity("Fetching patterns");
    failure why;
    const trawl_list *list = set->matcher->set_patterns(set->handle, &why);
    if (list == NULL) {
        complain("%s", why.message);
    }
    return list;
}
