#include "patterns/open_set.h"

#include <string.h>

#include "backend/remote_program.h"
#include "base/progress.h"
#include "common/pattern.h"
#include "common/text.h"
#include "patterns/prune.h"

const backend *backend_choose(const connection_options *connection) {
    if (!connection_is_remote(connection))
        return &local_backend;
    const remote_support *remote = remote_program_require();
    return remote != NULL ? remote->backend : NULL;
}

static bool connect_or_compile(open_set *set, const set_request *request) {
    progress_set_activity(request->name == NULL ? "Compiling" : "Connecting");
    failure why;
    set->handle = set->matcher->set_open(request, &why);
    return set->handle != NULL || complain("%s", why.message);
}

bool open_set_of_list(open_set *set, const backend *matcher, trawl_list *list,
                      set_request request) {
    /* A server may have the whole list compiled already. */
    if (list != NULL && request.may_prune && matcher == &local_backend)
        list = prune_for_lines(list);
    *set = (open_set){.matcher = matcher, .list = list};
    request.list = list;
    return list != NULL && connect_or_compile(set, &request);
}

bool open_set_init(open_set *set, const backend *matcher, const pattern_arguments *patterns,
                   set_request request) {
    const char *name = pattern_arguments_set_name(patterns);
    /* No name has a slash, so that is a wrong path, and reading it says why. */
    if (!connection_is_remote(request.connection) || name == NULL || strchr(name, '/') != NULL)
        return open_set_of_list(set, matcher, pattern_arguments_read(patterns), request);
    *set = (open_set){.matcher = matcher};
    request.name = name;
    return connect_or_compile(set, &request);
}

bool open_set_compile(open_set *set, const backend *matcher, const pattern_arguments *patterns,
                      const connection_options *connection, const char *name) {
    *set = (open_set){.matcher = matcher};
    if (name != NULL && name[0] == '\0')
        return complain("the name of a set cannot be empty");
    if (matcher != &local_backend && pattern_arguments_set_name(patterns) != NULL)
        return complain("%s: not a set file, which is what --set takes here",
                        text_show(patterns->set).text);
    set_request request = {.store_as = name, .connection = connection};
    return open_set_of_list(set, matcher, pattern_arguments_read(patterns), request);
}

void open_set_close(open_set *set) {
    if (set->handle != NULL)
        set->matcher->set_close(set->handle);
    trawl_list_free(set->list);
}

const trawl_list *open_set_patterns(const open_set *set) {
    if (set->list != NULL)
        return set->list;
    progress_set_activity("Fetching patterns");
    failure why;
    const trawl_list *list = set->matcher->set_patterns(set->handle, &why);
    if (list == NULL)
        complain("%s", why.message);
    return list;
}

static bool list_has_tag(const trawl_list *list, const char *tag) {
    for (size_t i = 0; i < trawl_list_count(list); i++) {
        trawl_pattern pattern = pattern_at(list, i);
        if (pattern_has_tag(&pattern, tag))
            return true;
    }
    return false;
}

bool open_set_check_tags(const open_set *set, const string_list *tags) {
    for (size_t i = 0; i < tags->count; i++) {
        const char *tag = tags->items[i];
        bool has_tag = false;
        failure why;
        if (set->list != NULL)
            has_tag = list_has_tag(set->list, tag);
        else if (!set->matcher->set_has_tag(set->handle, tag, &has_tag, &why))
            return complain("%s", why.message);
        if (!has_tag)
            complain("warning: no pattern has the tag '%s'", text_show(tag).text);
    }
    return true;
}

bool open_set_lacks_replacements(const open_set *set) {
    if (set->list == NULL)
        return set->matcher->set_lacks_replacements(set->handle);
    return trawl_list_count(set->list) > 0 && !any_pattern_has_replacement(set->list);
}
