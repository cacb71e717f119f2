/* Normalising has three steps: decompose each character, put each run of marks in the order of
 * their combining classes, and for NFC compose again. utf8proc does the first and the last. Its own
 * middle step swaps neighbours, which is quadratic in a run, so a counting sort takes its place. */
#include "reader/normal_form.h"

#include "character.h"
#include "common/text.h"

enum {
    COMBINING_CLASSES = 256,
    LONGEST_DECOMPOSITION = 8 /* in characters; Unicode promises at most 4 */
};

static bool is_ascii(span text) {
    char all = 0;
    for (size_t at = 0; at < text.size; at++)
        all |= text.data[at];
    return !(all & 0x80);
}

static void decompose(span text, byte_buffer *codes) {
    for (size_t at = 0; at < text.size;) {
        character next = character_at(text.data + at, text.size - at);
        int32_t parts[LONGEST_DECOMPOSITION];
        utf8proc_ssize_t count = utf8proc_decompose_char(next.code, parts, LONGEST_DECOMPOSITION,
                                                         UTF8PROC_DECOMPOSE, NULL);
        byte_buffer_append(codes, parts, (size_t)count * sizeof *parts);
        at += next.size;
    }
}

static uint8_t class_of(int32_t code) {
    return (uint8_t)utf8proc_get_property(code)->combining_class;
}

/* Marks of one class keep their order. `spare` has room for them all. */
static void sort_marks(int32_t *marks, size_t count, int32_t *spare) {
    size_t places[COMBINING_CLASSES + 1] = {0};
    for (size_t at = 0; at < count; at++)
        places[class_of(marks[at]) + 1]++;
    for (size_t each = 1; each < COMBINING_CLASSES; each++)
        places[each] += places[each - 1];
    for (size_t at = 0; at < count; at++)
        spare[places[class_of(marks[at])]++] = marks[at];
    memcpy(marks, spare, count * sizeof *marks);
}

static void order_marks(int32_t *codes, size_t count, int32_t *spare) {
    for (size_t start = 0; start < count; start++) {
        size_t end = start;
        while (end < count && class_of(codes[end]) != 0)
            end++;
        if (end - start > 1)
            sort_marks(codes + start, end - start, spare);
        start = end;
    }
}

void normal_form_append(byte_buffer *out, span text, pattern_normal_form form) {
    if (form == PATTERN_NORMALIZE_NONE || is_ascii(text) || !text_is_utf8(text.data, text.size)) {
        byte_buffer_append(out, text.data, text.size);
        return;
    }
    byte_buffer storage = {0};
    decompose(text, &storage);
    if (!storage.failed && byte_buffer_reserve(&storage, storage.size)) {
        int32_t *codes = (void *)storage.data;
        size_t count = storage.size / sizeof *codes;
        order_marks(codes, count, codes + count);
        utf8proc_option_t last_step = form == PATTERN_NORMALIZE_NFC ? UTF8PROC_COMPOSE : 0;
        utf8proc_ssize_t size =
            utf8proc_reencode(codes, (utf8proc_ssize_t)count, UTF8PROC_STABLE | last_step);
        byte_buffer_append(out, codes, (size_t)size);
    }
    out->failed |= storage.failed;
    byte_buffer_free(&storage);
}
