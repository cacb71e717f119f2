#include "set_file_builder.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

void put_number(buffer *file, uint64_t value, size_t width) {
    for (; width; width--, value >>= 8)
        buffer_put(file, &(uint8_t){value & 0xff}, 1);
}

buffer begin_file(uint32_t version) {
    buffer file = {0};
    buffer_put_text(&file, "\x89TRAWL\r\n");
    put_number(&file, version, 4);
    return file;
}

void put_section(buffer *file, uint32_t kind, uint32_t flags, view content) {
    put_number(file, kind, 4);
    put_number(file, flags, 4);
    put_number(file, content.size, 8);
    buffer_put(file, content.data, content.size);
}

void seal_file(buffer *file) {
    put_number(file, XXH3_64bits(file->data, file->size), CHECKSUM_BYTES);
}
