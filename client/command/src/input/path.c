#include "input/path.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

static void close_folder(int folder) {
    int cause = errno;
    if (folder != AT_FDCWD)
        close(folder);
    errno = cause;
}

/* Opens the first `length` bytes of the path, in pieces that end at a slash and fit the kernel. */
static int open_in_pieces(const char *path, size_t length, int flags) {
    for (int folder = AT_FDCWD;;) {
        size_t size = length;
        if (length >= PATH_MAX) {
            const char *slash = memrchr(path, '/', PATH_MAX - 1);
            if (slash == NULL) {
                close_folder(folder);
                errno = ENAMETOOLONG;
                return -1;
            }
            size = (size_t)(slash - path) + 1;
        }
        char piece[PATH_MAX];
        memcpy(piece, path, size);
        piece[size] = '\0';
        while (size < length && path[size] == '/')
            size++;
        bool is_last = size == length;
        int next = openat(folder, piece, is_last ? flags : O_PATH | O_DIRECTORY | O_CLOEXEC);
        close_folder(folder);
        if (is_last || next < 0)
            return next;
        folder = next;
        path += size;
        length -= size;
    }
}

int path_open(const char *path, int flags) {
    return open_in_pieces(path, strlen(path), flags);
}

int path_open_parent(const char *path, const char **name) {
    const int flags = O_PATH | O_DIRECTORY | O_CLOEXEC;
    const char *slash = strrchr(path, '/');
    *name = slash != NULL ? slash + 1 : path;
    return slash != NULL ? open_in_pieces(path, (size_t)(*name - path), flags) : open(".", flags);
}

int path_status(const char *path, bool follows_link, struct stat *status) {
    int flags = follows_link ? 0 : AT_SYMLINK_NOFOLLOW;
    if (strlen(path) < PATH_MAX)
        return fstatat(AT_FDCWD, path, status, flags);
    const char *name;
    int folder = path_open_parent(path, &name);
    if (folder < 0)
        return -1;
    int result = fstatat(folder, name, status, flags | AT_EMPTY_PATH);
    close_folder(folder);
    return result;
}
