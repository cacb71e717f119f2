#include "common/buffer.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    SMALLEST_CAPACITY = 64,
    READ_BYTES = 64 * 1024,
    LONGEST_NUMBER = 20
};

void byte_buffer_free(byte_buffer *buffer) {
    free(buffer->data);
    *buffer = (byte_buffer){0};
}

bool byte_buffer_grow(byte_buffer *buffer, size_t extra) {
    if (buffer->failed || extra >= SIZE_MAX / 2 - buffer->size) {
        buffer->failed = true;
        return false;
    }
    size_t needed = buffer->size + extra + 1;
    size_t capacity = buffer->capacity ? 2 * buffer->capacity : SMALLEST_CAPACITY;
    if (capacity < needed)
        capacity = needed;
    char *data = realloc(buffer->data, capacity);
    if (!data) {
        buffer->failed = true;
        return false;
    }
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

void byte_buffer_append_number(byte_buffer *buffer, uint64_t number) {
    char digits[LONGEST_NUMBER];
    size_t first = sizeof digits;
    do {
        digits[--first] = (char)('0' + number % 10);
        number /= 10;
    } while (number);
    byte_buffer_append(buffer, digits + first, sizeof digits - first);
}

void byte_buffer_append_hex(byte_buffer *buffer, const void *data, size_t size) {
    static const char digits[] = "0123456789abcdef";
    if (!byte_buffer_reserve(buffer, size < SIZE_MAX / 2 ? 2 * size : SIZE_MAX))
        return;
    const uint8_t *bytes = data;
    for (size_t at = 0; at < size; at++) {
        buffer->data[buffer->size++] = digits[bytes[at] >> 4];
        buffer->data[buffer->size++] = digits[bytes[at] & 15];
    }
}

/* What a regular file has left; 0 for a pipe or a device. */
static size_t bytes_left(int descriptor) {
    struct stat status;
    if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode))
        return 0;
    off_t position = lseek(descriptor, 0, SEEK_CUR);
    return position >= 0 && position < status.st_size ? (size_t)(status.st_size - position) : 0;
}

int byte_buffer_append_file(byte_buffer *buffer, int descriptor, size_t limit) {
    size_t expected = bytes_left(descriptor);
    if (expected > limit)
        return EFBIG;
    /* One byte more lets the read that finds the end do without growing. */
    if (!byte_buffer_reserve(buffer, expected + 1))
        return ENOMEM;
    for (size_t total = 0; total <= limit;) {
        if (buffer->capacity - buffer->size <= 1 && !byte_buffer_grow(buffer, READ_BYTES))
            return ENOMEM;
        size_t room = buffer->capacity - buffer->size - 1;
        if (room > limit - total)
            room = limit - total + 1;
        ssize_t got = read(descriptor, buffer->data + buffer->size, room);
        if (got == 0)
            return 0;
        if (got < 0 && errno != EINTR)
            return errno;
        if (got > 0) {
            buffer->size += (size_t)got;
            total += (size_t)got;
        }
    }
    return EFBIG;
}

int byte_buffer_append_path(byte_buffer *buffer, const char *path, size_t limit) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return errno;
    int cause = byte_buffer_append_file(buffer, descriptor, limit);
    close(descriptor);
    return cause;
}

const char *byte_buffer_string(byte_buffer *buffer) {
    if (buffer->failed || !byte_buffer_reserve(buffer, 0))
        return "";
    buffer->data[buffer->size] = '\0';
    return buffer->data;
}
