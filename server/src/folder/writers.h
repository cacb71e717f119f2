/* Tells whether a program has a file open for writing, so that the file may be half written.
 *
 * Linux answers that exactly when asked for a read lease, but only to the file's owner. For other
 * files, inotify shows a write that no close has followed; it cannot know of one that came before
 * the server started. Neither sees a writer on another machine. */
#ifndef SERVER_FOLDER_WRITERS_H
#define SERVER_FOLDER_WRITERS_H

#include "sets/sorted.h"

typedef struct writers {
    const char *folder;
    int events;       /* inotify's descriptor; -1 if there is none */
    int folder_watch; /* sees new files from their first byte */
    sorted files;
} writers;

/* `folder` must outlive it. Without inotify it still does what leases allow. */
void writers_open(writers *self, const char *folder);
void writers_close(writers *self);

/* Takes in what has happened. Call it before each look at the folder. */
void writers_update(writers *self);

/* Watches a file wherever its links lead now. `name` is relative to the folder. */
void writers_follow(writers *self, const char *name);
void writers_forget(writers *self, const char *name);

/* `descriptor` is that file, open for reading. */
bool writers_have_open(writers *self, const char *name, int descriptor);

#endif
