#include "rewrite/destination.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/text.h"

#define FOLDER_FLAGS (O_PATH | O_DIRECTORY | O_CLOEXEC)

typedef struct file_identity {
    uint64_t device;
    uint64_t inode;
} file_identity;

static int compare_identities(const void *one, const void *other) {
    return memcmp(one, other, sizeof(file_identity));
}

static int compare_names(const void *one, const void *other) {
    return strcmp(one, other);
}

/* Keeps a copy of the key. Returns 0, EEXIST or ENOMEM. */
static int add_to_tree(void **tree, const void *key, size_t size,
                       int (*compare)(const void *, const void *)) {
    if (tfind(key, tree, compare) != NULL)
        return EEXIST;
    void *copy = malloc(size);
    if (copy != NULL && tsearch(memcpy(copy, key, size), tree, compare) != NULL)
        return 0;
    free(copy);
    return ENOMEM;
}

static bool is_operand(const destinations *self, const struct stat *status) {
    file_identity identity = {status->st_dev, status->st_ino};
    return tfind(&identity, &self->operands, compare_identities) != NULL;
}

/* Follows links, as any path that the user types does. */
static int make_folders(const char *path) {
    char partial[PATH_MAX];
    if (snprintf(partial, sizeof partial, "%s/", path) >= (int)sizeof partial)
        return ENAMETOOLONG;
    for (char *slash = strchr(partial + 1, '/'); slash != NULL; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(partial, ACCESSPERMS) != 0 && errno != EEXIST)
            return errno;
        *slash = '/';
    }
    return 0;
}

/* If the output folder lies below the operand, the walk must leave it out. */
static bool skip_inside(destinations *self, const char *operand, const char *real_folder,
                        failure *why) {
    char real_operand[PATH_MAX];
    if (realpath(operand, real_operand) == NULL)
        return true;
    size_t length = strcmp(real_operand, "/") == 0 ? 0 : strlen(real_operand);
    if (strncmp(real_folder, real_operand, length) != 0 || real_folder[length] != '/')
        return true;
    bool has_slash = operand[strlen(operand) - 1] == '/';
    char *path;
    if (asprintf(&path, "%s%s/", operand, real_folder + length + has_slash) < 0)
        return fail_because(why, "out of memory");
    bool is_added = string_list_add(&self->to_skip, path, why);
    if (!is_added)
        free(path);
    return is_added;
}

static bool note_operands(destinations *self, const string_list *operands, failure *why) {
    char real_folder[PATH_MAX];
    struct stat status;
    if (realpath(self->folder_path, real_folder) == NULL)
        return fail_system(why, errno, "open", self->folder_path);
    for (size_t i = 0; i < operands->count; i++) {
        if (stat(operands->items[i], &status) != 0)
            continue;
        file_identity identity = {status.st_dev, status.st_ino};
        if (add_to_tree(&self->operands, &identity, sizeof identity, compare_identities) == ENOMEM)
            return fail_because(why, "out of memory");
        if (S_ISDIR(status.st_mode) && !skip_inside(self, operands->items[i], real_folder, why))
            return false;
    }
    return fstat(self->folder, &status) != 0 || !is_operand(self, &status) ||
           fail_because(
               why, "--output-dir %s is also an input; --in-place rewrites files where they lie",
               text_show(self->folder_path).text);
}

bool destinations_open(destinations *self, const string_list *operands, failure *why) {
    self->folder = -1;
    for (size_t i = 0; i < operands->count; i++)
        if (path_is_standard(operands->items[i]))
            return fail_because(why, "%s needs files or folders, since standard input has no name",
                                self->folder_path != NULL ? "--output-dir" : "--in-place");
    if (self->folder_path == NULL)
        return true;
    int error = make_folders(self->folder_path);
    if (error != 0)
        return fail_system(why, error, "create", self->folder_path);
    self->folder = open(self->folder_path, FOLDER_FLAGS);
    if (self->folder < 0)
        return fail_system(why, errno, "open", self->folder_path);
    return note_operands(self, operands, why);
}

void destinations_close(destinations *self) {
    if (self->folder >= 0)
        close(self->folder);
    for (size_t i = 0; i < self->to_skip.count; i++)
        free((void *)self->to_skip.items[i]);
    string_list_free(&self->to_skip);
    tdestroy(self->operands, free);
    tdestroy(self->names, free);
}

bool destinations_hold(const destinations *self, const input_entry *input) {
    for (size_t i = 0; i < self->to_skip.count; i++) {
        size_t length = strlen(self->to_skip.items[i]);
        if (input->operand_size < length &&
            strncmp(input->path, self->to_skip.items[i], length) == 0)
            return true;
    }
    return false;
}

/* A folder of the copy is as private as the one that it stands for. */
static int make_folder_like(int parent, const char *name, const char *input_path, size_t length) {
    struct stat original = {.st_mode = 0};
    char *path = strndup(input_path, length);
    if (path != NULL)
        path_status(path, true, &original);
    free(path);
    int made = mkdirat(parent, name, (original.st_mode & ACCESSPERMS) | S_IRWXU);
    return made == 0 || errno == EEXIST ? openat(parent, name, FOLDER_FLAGS | O_NOFOLLOW) : -1;
}

/* Opens the folder whose name `rest` begins with, and closes `parent`. */
static int step_down(const destinations *self, int parent, const input_entry *input,
                     const char *rest, failure *why) {
    char name[NAME_MAX + 1];
    int length = (int)strcspn(rest, "/");
    snprintf(name, sizeof name, "%.*s", length, rest);
    int folder = openat(parent, name, FOLDER_FLAGS | O_NOFOLLOW);
    if (folder < 0 && errno == ENOENT && self->folder_path != NULL)
        folder = make_folder_like(parent, name, input->path, (size_t)(rest + length - input->path));
    if (folder < 0)
        failure_replace(why, FAILURE_UNKNOWN, "cannot write into '%s': %s", text_show(name).text,
                        errno == ENOTDIR ? "it is a file or a link, not a folder"
                                         : strerror(errno));
    close(parent);
    struct stat status;
    if (folder >= 0 && fstat(folder, &status) == 0 && is_operand(self, &status)) {
        failure_replace(why, FAILURE_UNKNOWN, "its copy would go into '%s', which is an input",
                        text_show(name).text);
        close(folder);
        return -1;
    }
    return folder;
}

static bool is_named_itself(const input_entry *input) {
    return input->path[input->operand_size] == '\0';
}

static const char *relative_path(const input_entry *input) {
    const char *rest = input->path + input->operand_size;
    return is_named_itself(input) ? basename(input->path) : rest + strspn(rest, "/");
}

bool destinations_claim(destinations *self, const input_entry *input, failure *why) {
    if (self->folder_path == NULL)
        return true;
    const char *relative = relative_path(input);
    int error = add_to_tree(&self->names, relative, strlen(relative) + 1, compare_names);
    if (error == EEXIST)
        return fail_because(why, "another input is already written as '%s' in --output-dir",
                            text_show(relative).text);
    return error == 0 || fail_because(why, "out of memory");
}

/* The folder that the input's relative path starts from. */
static int open_root(const destinations *self, const input_entry *input) {
    const char *name;
    if (self->folder_path != NULL)
        return fcntl(self->folder, F_DUPFD_CLOEXEC, 0);
    if (is_named_itself(input))
        return path_open_parent(input->path, &name);
    char *operand = strndup(input->path, input->operand_size);
    int root = operand != NULL ? path_open(operand, FOLDER_FLAGS) : -1;
    free(operand);
    return root;
}

int destinations_open_parent(const destinations *self, const input_entry *input, const char **name,
                             failure *why) {
    const char *rest = relative_path(input);
    int folder = open_root(self, input);
    if (folder < 0)
        failure_replace(why, FAILURE_UNKNOWN, "cannot open its folder: %s", strerror(errno));
    for (; folder >= 0 && strchr(rest, '/') != NULL; rest = strchr(rest, '/') + 1)
        folder = step_down(self, folder, input, rest, why);
    *name = rest;
    struct stat status;
    if (folder >= 0 && fstatat(folder, rest, &status, AT_SYMLINK_NOFOLLOW) == 0 &&
        is_operand(self, &status)) {
        failure_replace(
            why, FAILURE_UNKNOWN,
            "its copy would overwrite an input; --in-place rewrites files where they lie");
        close(folder);
        return -1;
    }
    return folder;
}
