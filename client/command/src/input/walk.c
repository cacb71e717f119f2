#include "input/walk.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "files.h"

void walk_init(input_walk *walk, const string_list *operands) {
    *walk = (input_walk){.operands = operands};
    fstat(STDOUT_FILENO, &walk->output);
}

void walk_close(input_walk *walk) {
    if (walk->folder != NULL) {
        fts_close(walk->folder);
        walk->folder = NULL;
    }
}

size_t walk_estimate(const string_list *operands) {
    for (size_t i = 0; i < operands->count; i++) {
        struct stat status;
        if (!path_is_standard(operands->items[i]) && stat(operands->items[i], &status) == 0 &&
            S_ISDIR(status.st_mode)) {
            return SIZE_MAX;
        }
    }
    return operands->count;
}

static input_entry describe(const input_walk *walk, const char *path, const struct stat *status) {
    input_entry input = {.path = path, .is_regular = S_ISREG(status->st_mode)};
    if (input.is_regular && file_is_same(status, &walk->output)) {
        input.problem = "this input is also the output";
    }
    return input;
}

static bool next_in_folder(input_walk *walk, input_entry *input) {
    for (const FTSENT *entry; (entry = fts_read(walk->folder)) != NULL;) {
        if (entry->fts_info == FTS_F) {
            *input = describe(walk, entry->fts_path, entry->fts_statp);
            return true;
        }
        if (entry->fts_info == FTS_DNR || entry->fts_info == FTS_NS || entry->fts_info == FTS_ERR) {
            *input = (input_entry){.path = entry->fts_path, .problem = strerror(entry->fts_errno)};
            return true;
        }
    }
    int error = errno;
    walk_close(walk);
    *input = (input_entry){.path = walk->operands->items[walk->next_operand - 1],
                           .problem = strerror(error)};
    return error != 0;
}

static int compare_names(const FTSENT **one, const FTSENT **other) {
    return strcmp((*one)->fts_name, (*other)->fts_name);
}

/* Returns false if the operand is a folder, which is now open. */
static bool take_operand(input_walk *walk, input_entry *input) {
    const char *path = walk->operands->items[walk->next_operand++];
    bool is_standard = path_is_standard(path);
    struct stat status;
    if ((is_standard ? fstat(STDIN_FILENO, &status) : stat(path, &status)) != 0) {
        *input = (input_entry){.path = path, .problem = strerror(errno)};
    } else if (is_standard || !S_ISDIR(status.st_mode)) {
        *input = describe(walk, path, &status);
    } else {
        char *roots[] = {(char *)path, NULL};
        walk->folder = fts_open(roots, FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR, compare_names);
        *input = (input_entry){.path = path, .problem = strerror(errno)};
    }
    input->is_standard = is_standard;
    return walk->folder == NULL;
}

bool walk_next(input_walk *walk, input_entry *input) {
    while (walk->folder == NULL || !next_in_folder(walk, input)) {
        if (walk->next_operand == walk->operands->count) {
            return false;
        }
        if (take_operand(walk, input)) {
            break;
        }
    }
    return true;
}
