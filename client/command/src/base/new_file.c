#include "base/new_file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

#include "common/clock.h"

#define OPEN_DESCRIPTORS "/proc/self/fd"

/* The dot hides it from a server that watches the folder. */
static void choose_hidden_name(new_file *file) {
    static atomic_uint count;
    snprintf(file->hidden_name, sizeof file->hidden_name, ".trawl-%" PRIx64 "-%x",
             (uint64_t)clock_now(), count++);
}

static int create_hidden(new_file *file) {
    do {
        choose_hidden_name(file);
        file->descriptor = openat(file->folder, file->hidden_name,
                                  O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    } while (file->descriptor < 0 && errno == EEXIST);
    return file->descriptor >= 0 ? 0 : errno;
}

int new_file_open(new_file *file, int folder) {
    *file = (new_file){.folder = folder, .descriptor = -1};
    /* A file without a name can get one only through /proc. */
    if (access(OPEN_DESCRIPTORS, X_OK) == 0)
        file->descriptor = openat(folder, ".", O_WRONLY | O_TMPFILE | O_CLOEXEC, S_IRUSR | S_IWUSR);
    return file->descriptor >= 0 ? 0 : create_hidden(file);
}

/* linkat cannot replace a name, so the file passes through a hidden one. */
static int link_hidden(new_file *file) {
    char path[sizeof OPEN_DESCRIPTORS + 16];
    snprintf(path, sizeof path, OPEN_DESCRIPTORS "/%d", file->descriptor);
    do {
        choose_hidden_name(file);
        if (linkat(AT_FDCWD, path, file->folder, file->hidden_name, AT_SYMLINK_FOLLOW) == 0)
            return 0;
    } while (errno == EEXIST);
    file->hidden_name[0] = '\0';
    return errno;
}

int new_file_publish(new_file *file, const char *name) {
    if (fsync(file->descriptor) != 0)
        return errno;
    int error = file->hidden_name[0] == '\0' ? link_hidden(file) : 0;
    if (error != 0)
        return error;
    if (renameat(file->folder, file->hidden_name, file->folder, name) != 0)
        return errno;
    file->hidden_name[0] = '\0';
    return 0;
}

void new_file_close(new_file *file) {
    if (file->hidden_name[0] != '\0')
        unlinkat(file->folder, file->hidden_name, 0);
    close(file->descriptor);
}
