#include "base/text.h"

static bool open_buffer(text *input, const char *what) {
    if (!PyObject_CheckBuffer(input->object)) {
        PyErr_Format(PyExc_TypeError, "%s must be a str or a bytes-like object, not %.100s", what,
                     Py_TYPE(input->object)->tp_name);
        return false;
    }
    /* This copies only a buffer whose bytes are not in one piece. */
    input->view = PyMemoryView_GetContiguous(input->object, PyBUF_READ, 'C');
    if (input->view == NULL)
        return false;
    const Py_buffer *buffer = PyMemoryView_GET_BUFFER(input->view);
    input->data = buffer->len > 0 ? buffer->buf : "";
    input->length = (size_t)buffer->len;
    return true;
}

bool text_open(text *input, PyObject *object, const char *what) {
    *input = (text){.object = object};
    if (PyUnicode_Check(object)) {
        if (PyUnicode_READY(object) != 0)
            return false;
        input->data = PyUnicode_DATA(object);
        input->length = (size_t)PyUnicode_GET_LENGTH(object);
        input->width = PyUnicode_IS_ASCII(object) ? 0 : (int)PyUnicode_KIND(object);
        input->is_str = true;
        return true;
    }
    if (PyBytes_Check(object)) {
        input->data = PyBytes_AS_STRING(object);
        input->length = (size_t)PyBytes_GET_SIZE(object);
        return true;
    }
    return open_buffer(input, what);
}

static inline uint32_t utf8_size(uint32_t code) {
    return 1 + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
}

/* The bytes of a character, with the first in the lowest bits. */
static inline uint32_t utf8_bytes(uint32_t code) {
    uint32_t last = code & 0x3f;
    uint32_t second_last = code >> 6 & 0x3f;
    uint32_t third_last = code >> 12 & 0x3f;
    uint32_t two = 0x80c0 | code >> 6 | last << 8;
    uint32_t three = 0x8080e0 | code >> 12 | second_last << 8 | last << 16;
    uint32_t four = 0x808080f0 | code >> 18 | third_last << 8 | second_last << 16 | last << 24;
    uint32_t narrow = code < 0x80 ? code : two;
    uint32_t wide = code < 0x10000 ? three : four;
    return code < 0x800 ? narrow : wide;
}

/* encode_block for characters below U+0800, which have at most two bytes: Latin, Greek, Cyrillic,
 * Hebrew and Arabic. A vector holds twice as many of them, and each takes fewer steps. */
static inline __attribute__((always_inline)) uint8_t *
encode_narrow_block(int width, const void *restrict characters, size_t count,
                    uint8_t *restrict out) {
    uint16_t bytes[TEXT_BLOCK];
    uint16_t sizes[TEXT_BLOCK];
    for (size_t i = 0; i < count; i++) {
        uint16_t code = (uint16_t)PyUnicode_READ(width, characters, i);
        uint16_t two = (uint16_t)(0x80c0 | code >> 6 | (code & 0x3f) << 8);
        bytes[i] = htole16(code < 0x80 ? code : two);
        sizes[i] = code < 0x80 ? 1 : 2;
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        memcpy(out, &bytes[i], sizeof bytes[i]);
        out += sizes[i];
    }
    return out;
}

/* Encodes up to a block, and returns the end of what it wrote; three bytes beyond may be spoiled.
 *
 * The plain way branches on the size of each character, and in Russian or Greek the branch goes
 * wrong at every space. So the block is first tried as ASCII, which most blocks of most texts are.
 * Otherwise one loop works out every character's bytes and size, and another stores four bytes for
 * each and moves on by its size. The compiler vectorises all but that last loop, given a constant
 * `width`. */
static inline __attribute__((always_inline)) uint8_t *
encode_block(int width, const void *restrict characters, size_t count, uint8_t *restrict out) {
    uint32_t all_bits = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t code = PyUnicode_READ(width, characters, i);
        all_bits |= code;
        out[i] = (uint8_t)code;
    }
    if (all_bits < 0x80)
        return out + count;
    if (all_bits < 0x800)
        return encode_narrow_block(width, characters, count, out);
    uint32_t bytes[TEXT_BLOCK];
    uint32_t sizes[TEXT_BLOCK];
    for (size_t i = 0; i < count; i++) {
        uint32_t code = PyUnicode_READ(width, characters, i);
        bytes[i] = htole32(utf8_bytes(code));
        sizes[i] = utf8_size(code);
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        memcpy(out, &bytes[i], sizeof bytes[i]);
        out += sizes[i];
    }
    return out;
}

static uint8_t *encode_block_of(const text *input, size_t first, size_t count, uint8_t *out) {
    const char *characters = (const char *)input->data + first * (size_t)input->width;
    switch (input->width) {
    case PyUnicode_1BYTE_KIND:
        return encode_block(PyUnicode_1BYTE_KIND, characters, count, out);
    case PyUnicode_2BYTE_KIND:
        return encode_block(PyUnicode_2BYTE_KIND, characters, count, out);
    default:
        return encode_block(PyUnicode_4BYTE_KIND, characters, count, out);
    }
}

bool text_encode(const text *input, size_t first, size_t count, byte_buffer *utf8,
                 byte_buffer *checkpoints) {
    uint64_t offset = 0;
    if (checkpoints != NULL && checkpoints->size > 0)
        memcpy(&offset, checkpoints->data + checkpoints->size - sizeof offset, sizeof offset);
    for (size_t done = 0; done < count; done += TEXT_BLOCK) {
        if (!byte_buffer_reserve(utf8, sizeof(uint32_t) * TEXT_BLOCK))
            return false;
        uint8_t *start = (uint8_t *)utf8->data + utf8->size;
        uint8_t *end =
            encode_block_of(input, first + done, Py_MIN(count - done, TEXT_BLOCK), start);
        utf8->size += (size_t)(end - start);
        offset += (size_t)(end - start);
        if (checkpoints != NULL)
            byte_buffer_append(checkpoints, &offset, sizeof offset);
    }
    return checkpoints == NULL || !checkpoints->failed;
}

bool text_bytes(const text *input, byte_buffer *spare, const void **data, size_t *size) {
    if (input->width == 0) {
        *data = input->data;
        *size = input->length;
        return true;
    }
    spare->size = 0;
    if (!text_encode(input, 0, input->length, spare, NULL))
        return raise_no_memory();
    *data = spare->data;
    *size = spare->size;
    return true;
}

bool text_has_surrogates(const text *input) {
    bool found = false;
    for (size_t i = 0; input->width > 1 && i < input->length; i++)
        found |= Py_UNICODE_IS_SURROGATE(PyUnicode_READ(input->width, input->data, i));
    return found;
}

static uint64_t block_start(const text_locator *locator, size_t block) {
    return block == 0 ? 0 : locator->checkpoints[block - 1];
}

/* Moves to the start of the block that holds the offset, unless the locator is in that block. */
static void enter_block(text_locator *locator, uint64_t offset) {
    size_t last = locator->checkpoint_count - 1;
    size_t low = Py_MIN(locator->index / TEXT_BLOCK, last);
    if (block_start(locator, low) <= offset && offset < locator->checkpoints[low])
        return;
    low = 0;
    for (size_t high = last; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (locator->checkpoints[middle] <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    locator->index = low * TEXT_BLOCK;
    locator->offset = block_start(locator, low);
}

size_t text_locate(text_locator *locator, uint64_t offset) {
    const text *input = locator->input;
    if (input->width == 0)
        return (size_t)offset;
    if (locator->checkpoint_count > 0) {
        enter_block(locator, offset);
        size_t block = locator->index / TEXT_BLOCK;
        bool is_whole = block + 1 < locator->checkpoint_count;
        if (is_whole && locator->checkpoints[block] - block_start(locator, block) == TEXT_BLOCK) {
            /* A byte for each character: the block is ASCII. */
            return block * TEXT_BLOCK + (size_t)(offset - block_start(locator, block));
        }
    }
    size_t index = locator->index;
    uint64_t at = locator->offset;
    while (at > offset) {
        index--;
        at -= utf8_size(PyUnicode_READ(input->width, input->data, index));
    }
    for (; index < input->length; index++) {
        uint64_t next = at + utf8_size(PyUnicode_READ(input->width, input->data, index));
        if (next > offset)
            break;
        at = next;
    }
    locator->index = index;
    locator->offset = at;
    return index;
}
