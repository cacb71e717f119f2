#include "commands/set_output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/files.h"
#include "base/messages.h"
#include "base/new_file.h"
#include "common/text.h"
#include "input/path.h"

/* The functions here return 0 or an errno value. */

typedef struct destination {
    int descriptor;
    int error;
} destination;

static int write_piece(void *context, const void *data, size_t size) {
    destination *to = context;
    to->error = file_write_all(to->descriptor, data, size);
    return to->error;
}

static int write_list(const trawl_list *list, int descriptor) {
    destination to = {.descriptor = descriptor};
    bool ok = trawl_list_save(list, write_piece, &to, NULL) == TRAWL_OK;
    return ok || to.error != 0 ? to.error : ENOMEM;
}

static int write_to_device(const trawl_list *list, const char *path) {
    int descriptor = open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
    if (descriptor < 0)
        return errno;
    int error = write_list(list, descriptor);
    close(descriptor);
    return error;
}

static int fill_and_publish(const trawl_list *list, new_file *file, const char *name,
                            mode_t permissions) {
    int error = write_list(list, file->descriptor);
    if (error != 0)
        return error;
    return fchmod(file->descriptor, permissions) == 0 ? new_file_publish(file, name) : errno;
}

static int replace_file(const trawl_list *list, const char *path, mode_t permissions) {
    const char *name;
    int folder = path_open_parent(path, &name);
    if (folder < 0)
        return errno;
    new_file file;
    int error = new_file_open(&file, folder);
    if (error == 0) {
        error = fill_and_publish(list, &file, name, permissions);
        new_file_close(&file);
    }
    close(folder);
    return error;
}

static int write_to_path(const trawl_list *list, const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) {
        mode_t mask = umask(0);
        umask(mask);
        return replace_file(list, path, DEFFILEMODE & ~mask);
    }
    if (!S_ISREG(status.st_mode))
        return write_to_device(list, path);
    /* A link stays a link. */
    char target[PATH_MAX];
    return realpath(path, target) != NULL ? replace_file(list, target, status.st_mode & ACCESSPERMS)
                                          : errno;
}

bool set_output_write(const trawl_list *list, const char *path) {
    int error =
        path_is_standard(path) ? write_list(list, STDOUT_FILENO) : write_to_path(list, path);
    return error == 0 || complain("cannot write %s: %s", text_show(path).text, strerror(error));
}
