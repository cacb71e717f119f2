/* Serves the pattern files of --sets-dir, and follows their changes from a thread of its own. It
 * polls, which works for link swaps and network file systems alike.
 *
 * A list that is served in part lets text pass as clean. So whenever there is doubt about a file,
 * its old version stays and the alert goes up. */
#ifndef SERVER_FOLDER_FOLDER_H
#define SERVER_FOLDER_FOLDER_H

#include "sets/catalog.h"

typedef struct folder folder;

/* Loads the files before it returns. NULL on failure. */
folder *folder_open(const config *settings, catalog *sets, failure *why);
void folder_close(folder *self);

/* Asks for every file to be read again soon, changed or not. */
void folder_reload(folder *self);

/* Whether there has been a moment when every file was served in some version. */
bool folder_is_ready(folder *self);

/* The files that are not served as they now stand. */
uint64_t folder_bad_files(folder *self);

#endif
