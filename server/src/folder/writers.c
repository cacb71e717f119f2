#include "folder/writers.h"

#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/inotify.h>
#include <sys/vfs.h>
#include <unistd.h>

#define WRITE_EVENTS (IN_MODIFY | IN_CLOSE_WRITE)
#define NAME_EVENTS (IN_MOVED_FROM | IN_MOVED_TO | IN_DELETE)

typedef struct followed_file {
    char name[NAME_MAX + 1];
    int watch;       /* on the file itself; -1 if only the folder's watch has seen it */
    bool is_written; /* since it was last closed */
} followed_file;

void writers_open(writers *self, const char *folder) {
    *self = (writers){
        .folder = folder, .events = inotify_init1(IN_NONBLOCK | IN_CLOEXEC), .folder_watch = -1};
}

void writers_close(writers *self) {
    if (self->events >= 0)
        close(self->events);
    sorted_free_all(&self->files);
}

static followed_file *find_or_add(writers *self, const char *name) {
    followed_file *file = sorted_find(&self->files, name);
    if (!file && sorted_reserve(&self->files) && (file = malloc(sizeof *file))) {
        *file = (followed_file){.watch = -1};
        snprintf(file->name, sizeof file->name, "%s", name);
        sorted_insert(&self->files, file);
    }
    return file;
}

/* Two links to one file share a watch. */
static void drop_watch(writers *self, followed_file *file) {
    int watch = file->watch;
    file->watch = -1;
    for (size_t index = 0; watch >= 0 && index < sorted_count(&self->files); index++)
        if (((followed_file *)sorted_at(&self->files, index))->watch == watch)
            return;
    if (watch >= 0)
        inotify_rm_watch(self->events, watch);
}

void writers_forget(writers *self, const char *name) {
    followed_file *file = sorted_find(&self->files, name);
    if (file) {
        drop_watch(self, file);
        sorted_remove(&self->files, file);
        free(file);
    }
}

static void take_event(writers *self, const struct inotify_event *event) {
    bool is_write = event->mask & IN_MODIFY;
    if (event->wd == self->folder_watch && event->len > 0) {
        followed_file *file =
            is_write ? find_or_add(self, event->name) : sorted_find(&self->files, event->name);
        if (file)
            file->is_written = is_write;
        if (file && !is_write && (file->watch < 0 || (event->mask & NAME_EVENTS)))
            writers_forget(self, event->name);
        return;
    }
    /* After an overflow a close may have been lost, and a file would wait for ever. */
    for (size_t index = 0; index < sorted_count(&self->files); index++) {
        followed_file *file = sorted_at(&self->files, index);
        if (file->watch == event->wd || (event->mask & IN_Q_OVERFLOW))
            file->is_written = is_write;
    }
}

static void take_events(writers *self) {
    _Alignas(struct inotify_event) char buffer[4096];
    for (ssize_t size; (size = read(self->events, buffer, sizeof buffer)) > 0;) {
        for (const char *next = buffer; next < buffer + size;) {
            const struct inotify_event *event = (const struct inotify_event *)next;
            take_event(self, event);
            next += sizeof *event + event->len;
        }
    }
}

void writers_update(writers *self) {
    take_events(self);
    /* Each time, since the path may lead to another folder by now. */
    int watch =
        inotify_add_watch(self->events, self->folder, WRITE_EVENTS | NAME_EVENTS | IN_EXCL_UNLINK);
    if (self->folder_watch >= 0 && self->folder_watch != watch)
        inotify_rm_watch(self->events, self->folder_watch);
    self->folder_watch = watch;
}

void writers_follow(writers *self, const char *name) {
    char path[PATH_MAX];
    failure ignored = {0};
    followed_file *file = find_or_add(self, name);
    if (!file || !file_join(path, self->folder, name, &ignored))
        return;
    int watch = inotify_add_watch(self->events, path, WRITE_EVENTS);
    if (file->watch >= 0 && file->watch != watch) {
        drop_watch(self, file);
        file->is_written = false;
    }
    file->watch = watch;
}

/* NFS and SMB refuse a lease whenever their server has not delegated the file. */
static bool refusal_means_writer(int descriptor) {
    struct statfs system;
    if (fstatfs(descriptor, &system) != 0)
        return false;
    uint32_t type = (uint32_t)system.f_type;
    return type != NFS_SUPER_MAGIC && type != CIFS_SUPER_MAGIC && type != SMB2_SUPER_MAGIC;
}

bool writers_have_open(writers *self, const char *name, int descriptor) {
    /* A writer that comes during the lease raises a signal. SIGIO would end the process; SIGURG is
     * ignored. */
    if (fcntl(descriptor, F_SETSIG, SIGURG) == 0 && fcntl(descriptor, F_SETLEASE, F_RDLCK) == 0) {
        fcntl(descriptor, F_SETLEASE, F_UNLCK);
        return false;
    }
    if (errno == EAGAIN && refusal_means_writer(descriptor))
        return true;
    take_events(self);
    const followed_file *file = sorted_find(&self->files, name);
    return file && file->is_written;
}
