#include "input/zip_ending.h"

#include <string.h>

enum {
    INDEX_SIZE_AT = 12,
    INDEX_OFFSET_AT = 16,
    COMMENT_SIZE_AT = 20,
    ZIP64_RECORD_OFFSET_AT = 8,
    ZIP64_RECORD_BYTES = 56,
    /* A member's header, its entry in the index, and the record. */
    SMALLEST_ARCHIVE_BYTES = 30 + 46 + ZIP_RECORD_BYTES
};

static uint64_t little_endian(const uint8_t *field, size_t size) {
    uint64_t number = 0;
    while (size > 0)
        number = number << 8 | field[--size];
    return number;
}

static const uint8_t *find_last_record(byte_range last) {
    for (size_t end = last.size; end >= ZIP_RECORD_BYTES; end--)
        if (memcmp(last.data + end - ZIP_RECORD_BYTES, "PK\5\6", 4) == 0)
            return last.data + end - ZIP_RECORD_BYTES;
    return NULL;
}

/* Where the record says that it lies, counted from the start of its own archive. */
static uint64_t stated_offset(byte_range last, const uint8_t *record) {
    if (record - last.data >= ZIP64_LOCATOR_BYTES) {
        const uint8_t *locator = record - ZIP64_LOCATOR_BYTES;
        if (memcmp(locator, "PK\6\7", 4) == 0)
            return little_endian(locator + ZIP64_RECORD_OFFSET_AT, 8) + ZIP64_RECORD_BYTES +
                   ZIP64_LOCATOR_BYTES;
    }
    return little_endian(record + INDEX_OFFSET_AT, 4) + little_endian(record + INDEX_SIZE_AT, 4);
}

static bool is_padding(uint8_t byte) {
    return byte == '\0' || byte == '\n' || byte == '\r' || byte == ' ';
}

const char *zip_ending_fault(byte_range last, uint64_t file_size) {
    const uint8_t *record = find_last_record(last);
    if (record == NULL)
        return "it ends too early";
    size_t record_at = (size_t)(record - last.data);
    uint64_t offset = file_size - (last.size - record_at);
    if (offset >= stated_offset(last, record) + SMALLEST_ARCHIVE_BYTES)
        return "several are joined; split them";
    size_t end = record_at + ZIP_RECORD_BYTES + little_endian(record + COMMENT_SIZE_AT, 2);
    for (size_t at = end; at < last.size; at++)
        if (!is_padding(last.data[at]))
            return "other data follows it";
    return NULL;
}
