/* Threads take turns to walk, so it makes no system call for each file, as fts and nftw would. A
 * folder is listed whole and closed at once, so depth costs no descriptors. */
#include "input/walk.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    /* GNU's tools take a folder with more names than this in the order of its inodes. */
    GNU_UNSORTED_NAMES = 10000
};

#define RULES OPTION_FIELD(walk_settings, rules)

const option_spec walk_rule_specs[] = {
    {"include", 0, "GLOB", "read only files whose names fit, such as '*.log'; can be repeated",
     name_rules_add, RULES},
    {"exclude", 0, "GLOB", "skip files whose names fit; can be repeated", name_rules_add, RULES},
    {"exclude-dir", 0, "GLOB", "skip folders whose names fit; can be repeated", name_rules_add,
     RULES},
    {0}};

typedef struct open_folder {
    struct open_folder *parent;
    struct dirent **entries;
    int count;
    int next;
    size_t path_length;
    dev_t device;
    ino_t inode;
} open_folder;

void walk_start(input_walk *walk, const string_list *operands, const walk_settings *settings) {
    *walk = (input_walk){.operands = operands, .settings = settings};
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
        if (!path_is_standard(operands->items[i]) &&
            path_status(operands->items[i], true, &status) == 0 && S_ISDIR(status.st_mode))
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

static int compare_inodes(const void *one, const void *other) {
    ino_t left = (*(struct dirent *const *)one)->d_ino;
    ino_t right = (*(struct dirent *const *)other)->d_ino;
    return (left > right) - (left < right);
}

/* Whether the folder is one of those that it lies in. Only links can make it so. */
static bool closes_loop(open_folder *folder, int descriptor) {
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return false;
    folder->device = status.st_dev;
    folder->inode = status.st_ino;
    for (const open_folder *outer = folder->parent; outer != NULL; outer = outer->parent)
        if (outer->device == folder->device && outer->inode == folder->inode)
            return true;
    return false;
}

/* Returns 0 or an errno value. */
static int list_folder(const walk_settings *settings, open_folder *folder, int descriptor) {
    folder->count = scandirat(descriptor, ".", &folder->entries, is_child,
                              settings->keeps_folder_order ? NULL : compare_names);
    if (folder->count < 0)
        return errno;
    if (settings->keeps_folder_order && folder->count > GNU_UNSORTED_NAMES)
        qsort(folder->entries, (size_t)folder->count, sizeof(struct dirent *), compare_inodes);
    return 0;
}

static void enter_folder(input_walk *walk, input_entry *input) {
    open_folder *folder = calloc(1, sizeof *folder);
    if (folder == NULL) {
        input->error = ENOMEM;
        return;
    }
    if (walk->folder == NULL && walk->settings->hides_dot && strcmp(input->path, ".") == 0)
        walk->operand_size = 0;
    folder->parent = walk->folder;
    folder->path_length = walk->folder == NULL ? walk->operand_size : walk->path.size;
    walk->folder = folder;
    int descriptor = path_open(input->path, O_PATH | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0) {
        input->error = errno;
        return;
    }
    input->is_loop = walk->settings->follows_links && closes_loop(folder, descriptor);
    input->error = input->is_loop ? ELOOP : list_folder(walk->settings, folder, descriptor);
    close(descriptor);
}

/* These two move the walk's path on, and return the type of what is there, as st_mode has it.
 * `name` is what the rules are to judge, or NULL. */

static mode_t next_operand(input_walk *walk, input_entry *input, const char **name) {
    const char *path = walk->operands->items[walk->next_operand++];
    walk->path.size = 0;
    byte_buffer_append_string(&walk->path, path);
    walk->operand_size = walk->path.size;
    input->is_standard = path_is_standard(path);
    struct stat status = {0};
    if ((input->is_standard ? fstat(STDIN_FILENO, &status) : path_status(path, true, &status)) != 0)
        input->error = errno;
    *name = input->is_standard || input->error != 0 || walk->settings->hides_dot ? NULL : path;
    return status.st_mode;
}

static mode_t next_in_folder(input_walk *walk, input_entry *input, const char **name) {
    const struct dirent *entry = walk->folder->entries[walk->folder->next++];
    walk->path.size = walk->folder->path_length;
    if (walk->path.size > 0 && walk->path.data[walk->path.size - 1] != '/')
        byte_buffer_append_char(&walk->path, '/');
    byte_buffer_append_string(&walk->path, entry->d_name);
    *name = entry->d_name;
    bool follows = walk->settings->follows_links;
    struct stat status = {.st_mode = DTTOIF(entry->d_type)};
    if ((entry->d_type == DT_UNKNOWN || (entry->d_type == DT_LNK && follows)) &&
        path_status(byte_buffer_string(&walk->path), follows, &status) != 0)
        input->error = errno;
    return status.st_mode;
}

bool walk_next(input_walk *walk, input_entry *input) {
    const walk_settings *settings = walk->settings;
    for (;;) {
        while (walk->folder != NULL && walk->folder->next >= walk->folder->count)
            leave_folder(walk);
        bool is_operand = walk->folder == NULL;
        if (is_operand && walk->next_operand == walk->operands->count)
            return false;
        *input = (input_entry){.output = S_ISREG(walk->output.st_mode) ? &walk->output : NULL};
        const char *name;
        mode_t type =
            is_operand ? next_operand(walk, input, &name) : next_in_folder(walk, input, &name);
        bool is_folder = S_ISDIR(type) && !input->is_standard;
        if (name != NULL && !name_rules_admit(&settings->rules, name, is_folder))
            continue;
        input->path = byte_buffer_string(&walk->path);
        input->operand_size = walk->operand_size;
        input->is_regular = S_ISREG(type);
        if (walk->path.failed)
            input->error = ENOMEM;
        else if (is_folder && settings->stays_out_of_folders)
            input->error = EISDIR;
        else if (is_folder)
            enter_folder(walk, input);
        bool takes_any_file = is_operand || settings->follows_links;
        if (input->error != 0 || input->is_regular || (takes_any_file && !is_folder))
            return true;
    }
}
