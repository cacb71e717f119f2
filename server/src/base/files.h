/* Reading files, and noticing that they have changed. */
#ifndef SERVER_BASE_FILES_H
#define SERVER_BASE_FILES_H

#include "base/failure.h"

#include <common/buffer.h>
#include <limits.h>

/* Appends a whole file of up to `limit` bytes. */
bool file_read(const char *path, size_t limit, byte_buffer *contents, failure *why);

/* Writes FOLDER/NAME. */
bool file_join(char path[PATH_MAX], const char *folder, const char *name, failure *why);

/* Differs whenever the file, or where its links lead, has changed. 0 unless it is a regular file.
 */
uint64_t file_stamp(const char *path);

#endif
