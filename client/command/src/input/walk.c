/* Threads take turns to walk, so it makes no system call for each file, as fts and nftw would. */
#include "input/walk.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct open_folder {
    struct open_folder *parent;
    struct dirent **entries;
    int count;
    int next;
    size_t path_length;
} open_folder;

void walk_init(input_walk *walk, const string_list *operands) {
    *walk = (input_walk){.operands = operands};
    fstat(STDOUT_FILENO, &walk->output);
}

static void leave_folder(input_walk *walk) {
    open_folder *folder = walk->folder;
    for (int i = 0; i < folder->count; i++)
        free(folder->entries[i]);
    free(folder->entries);
    walk->folder = folder->parent;
    free(folder);
}

void walk_close(input_walk *walk) {
    while (walk->folder != NULL)
        leave_folder(walk);
    byte_buffer_free(&walk->path);
}

size_t walk_estimate(const string_list *operands) {
    for (size_t i = 0; i < operands->count; i++) {
        struct stat status;
        if (!path_is_standard(operands->items[i]) && stat(operands->items[i], &status) == 0 &&
            S_ISDIR(status.st_mode))
            return SIZE_MAX;
    }
    return operands->count;
}

static int is_child(const struct dirent *entry) {
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

static int compare_names(const struct dirent **one, const struct dirent **other) {
    return strcmp((*one)->d_name, (*other)->d_name);
}

/* Opens the folder at the walk's path. Returns 0 or an errno value. */
static int enter_folder(input_walk *walk, const char *path) {
    open_folder *folder = calloc(1, sizeof *folder);
    if (folder == NULL)
        return ENOMEM;
    folder->count = scandir(path, &folder->entries, is_child, compare_names);
    folder->parent = walk->folder;
    folder->path_length = walk->path.size;
    walk->folder = folder;
    return folder->count < 0 ? errno : 0;
}

/* These two move the walk's path on, and return the type of what is there, as st_mode has it. */

static mode_t next_operand(input_walk *walk, input_entry *input) {
    const char *path = walk->operands->items[walk->next_operand++];
    walk->path.size = 0;
    byte_buffer_append_string(&walk->path, path);
    input->is_standard = path_is_standard(path);
    struct stat status = {0};
    if ((input->is_standard ? fstat(STDIN_FILENO, &status) : stat(path, &status)) != 0)
        input->error = errno;
    return status.st_mode;
}

static mode_t next_in_folder(input_walk *walk, input_entry *input) {
    const struct dirent *entry = walk->folder->entries[walk->folder->next++];
    walk->path.size = walk->folder->path_length;
    if (walk->path.data[walk->path.size - 1] != '/')
        byte_buffer_append_char(&walk->path, '/');
    byte_buffer_append_string(&walk->path, entry->d_name);
    struct stat status = {.st_mode = DTTOIF(entry->d_type)};
    if (entry->d_type == DT_UNKNOWN && lstat(byte_buffer_string(&walk->path), &status) != 0)
        input->error = errno;
    return status.st_mode;
}

bool walk_next(input_walk *walk, input_entry *input) {
    for (;;) {
        while (walk->folder != NULL && walk->folder->next >= walk->folder->count)
            leave_folder(walk);
        bool is_operand = walk->folder == NULL;
        if (is_operand && walk->next_operand == walk->operands->count)
            return false;
        *input = (input_entry){.output = S_ISREG(walk->output.st_mode) ? &walk->output : NULL};
        mode_t type = is_operand ? next_operand(walk, input) : next_in_folder(walk, input);
        input->path = byte_buffer_string(&walk->path);
        input->is_regular = S_ISREG(type);
        bool is_folder = S_ISDIR(type) && !input->is_standard;
        if (walk->path.failed)
            input->error = ENOMEM;
        else if (is_folder)
            input->error = enter_folder(walk, input->path);
        if (input->error != 0 || input->is_regular || (is_operand && !is_folder))
            return true;
    }
}
