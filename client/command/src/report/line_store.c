#include "report/line_store.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/files.h"
#include "common/text.h"

void line_store_close(line_store *store) {
    if (store->has_file)
        close(store->file);
}

/* Leaves an empty file that has no name. Returns 0 or an errno value. */
static int start_file(line_store *store, const char *folder) {
    line_store_close(store);
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/trawl-XXXXXX", folder);
    store->file = mkostemp(path, O_CLOEXEC);
    store->has_file = store->file >= 0;
    return store->has_file && unlink(path) == 0 ? 0 : errno;
}

bool line_store_add(line_store *store, plain_file input, uint64_t offset, const void *text,
                    size_t size, failure *why) {
    if (input.descriptor < 0) {
        const char *folder = getenv("TMPDIR");
        folder = folder != NULL && folder[0] != '\0' ? folder : "/tmp";
        int error = store->size == 0 ? start_file(store, folder) : 0;
        error = error != 0 ? error : file_write_all(store->file, text, size);
        if (error != 0) {
            return fail_because(
                why, "cannot keep a very long line in %s (set TMPDIR to change that): %s",
                text_show(folder).text, strerror(error));
        }
    }
    store->start = offset - store->size;
    store->size += size;
    return true;
}

bool line_store_read(const line_store *store, plain_file input, uint64_t position, void *to,
                     size_t size, failure *why) {
    ssize_t got = input.descriptor >= 0 ? pread(input.descriptor, to, size,
                                                input.origin + (off_t)(store->start + position))
                                        : pread(store->file, to, size, (off_t)position);
    return got == (ssize_t)size || fail_because(why, "cannot read a very long line again: %s",
                                                got < 0 ? strerror(errno) : "the file has shrunk");
}
