/* libarchive reads one archive and says nothing of the rest of the file, or of an end that is
 * missing. The record that ends a zip tells whether the archive was all there and all there was. */
#ifndef COMMAND_INPUT_ZIP_ENDING_H
#define COMMAND_INPUT_ZIP_ENDING_H

#include "common/compression.h"

enum {
    ZIP_RECORD_BYTES = 22,
    ZIP64_LOCATOR_BYTES = 20,
    /* A comment may follow the record. */
    ZIP_ENDING_BYTES = ZIP64_LOCATOR_BYTES + ZIP_RECORD_BYTES + 65535
};

/* `last` is the end of a file of `file_size` bytes: ZIP_ENDING_BYTES or more, or all of it. Returns
 * NULL, or why some of the file has not been read. */
const char *zip_ending_fault(byte_range last, uint64_t file_size);

#endif
