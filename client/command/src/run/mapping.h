/* A piece of a file, mapped into memory. A fast search takes no longer than the copy that a read
 * makes, and scanning the file where the kernel has it spares that copy.
 *
 * The price is that another program can change the bytes during the scan, so no code may count on
 * finding one twice. If the file is cut short, as logs are, the lost bytes read as NULs. */
#ifndef COMMAND_RUN_MAPPING_H
#define COMMAND_RUN_MAPPING_H

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

typedef struct file_mapping {
    char *text; /* writing to it changes no file */
    volatile sig_atomic_t has_lost_bytes;

    char *pages;
    size_t size;
} file_mapping;

/* Whether the file seems to be in the page cache. From the disk, reading is several times faster.
 */
bool mapping_pays(int descriptor, off_t size);

/* A thread has one at a time, and it must not be moved. Where this fails, read the piece instead.
 */
bool mapping_open(file_mapping *mapping, int descriptor, off_t offset, size_t size);
void mapping_close(file_mapping *mapping);

#endif
