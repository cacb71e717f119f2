/* Each marker is a format's signature with the fields that follow it. That makes it too long to
 * occur by chance, and unlike the bare signature in a program that reads the format. */
#include "input/embedded.h"

#include <string.h>

enum {
    JUDGED_HEAD_BYTES = 512,
    BLOCK_BYTES = 256
};

static const struct {
    magic magic;
    const char *name;
} markers[] = {
    {MAGIC("PK\3\4\x14\0??\x08\0"), "a zip archive"},
    {MAGIC("PK\3\4\x2d\0??\x08\0"), "a zip archive"},
    {MAGIC("7z\xbc\xaf\x27\x1c\0\3"), "a 7z archive"},
    {MAGIC("7z\xbc\xaf\x27\x1c\0\4"), "a 7z archive"},
    {MAGIC("7zXZ\0\0\1\x69\x22"), "xz data"},
    {MAGIC("7zXZ\0\0\4\xe6\xd6"), "xz data"},
    {MAGIC("Rar!\x1a\x07\0\xcf\x90"), "a RAR archive"},
    {MAGIC("Rar!\x1a\x07\1\0?????\1"), "a RAR archive"},
    {MAGIC("\x1f\x8b\x08\0????\0\3"), "gzip data"},
    {MAGIC("\x1f\x8b\x08\0????\2\3"), "gzip data"},
    {MAGIC("\x1f\x8b\x08\x08????\0\3"), "gzip data"},
    {MAGIC("\x1f\x8b\x08\x08????\2\3"), "gzip data"},
};

static bool begins_with(byte_range head, magic start) {
    return magic_test(start, head) == VERDICT_YES;
}

void embedded_watch_begin(embedded_watch *watch, byte_range head) {
    size_t judged = head.size < JUDGED_HEAD_BYTES ? head.size : JUDGED_HEAD_BYTES;
    if (begins_with(head, (magic)MAGIC("#!")) || begins_with(head, (magic)MAGIC("!<arch>\n")) ||
        (judged > 0 && memchr(head.data, '\0', judged) != NULL))
        watch->remaining = EMBEDDED_WATCHED_BYTES;
}

/* Whether the two bytes begin a marker. It has no branches, so that a loop takes it in vectors. */
static inline uint8_t may_begin_marker(const uint8_t *at) {
    return (uint8_t)(((at[0] == 'P') & (at[1] == 'K')) | ((at[0] == '7') & (at[1] == 'z')) |
                     ((at[0] == 'R') & (at[1] == 'a')) | ((at[0] == 0x1f) & (at[1] == 0x8b)));
}

static bool block_may_hold_marker(const uint8_t *block) {
    uint8_t any = 0;
    for (size_t i = 0; i < BLOCK_BYTES; i++)
        any |= may_begin_marker(block + i);
    return any != 0;
}

static const char *marker_at(byte_range text) {
    for (size_t i = 0; i < sizeof markers / sizeof *markers; i++)
        if (begins_with(text, markers[i].magic))
            return markers[i].name;
    return NULL;
}

static const char *find_marker(byte_range text) {
    const char *name = NULL;
    for (size_t block = 0; block < text.size && name == NULL; block += BLOCK_BYTES) {
        bool is_last = text.size - block <= BLOCK_BYTES;
        if (!is_last && !block_may_hold_marker(text.data + block))
            continue;
        size_t end = is_last ? text.size - 1 : block + BLOCK_BYTES;
        for (size_t at = block; at < end && name == NULL; at++)
            if (may_begin_marker(text.data + at))
                name = marker_at((byte_range){text.data + at, text.size - at});
    }
    return name;
}

void embedded_watch_add(embedded_watch *watch, byte_range chunk) {
    chunk.size = chunk.size < watch->remaining ? chunk.size : watch->remaining;
    if (chunk.size == 0)
        return;
    size_t added = chunk.size < EMBEDDED_MARKER_BYTES ? chunk.size : EMBEDDED_MARKER_BYTES;
    memcpy(watch->seam + watch->held, chunk.data, added);
    byte_range seam = {watch->seam, watch->held + added};
    watch->found = find_marker(seam);
    if (watch->found == NULL)
        watch->found = find_marker(chunk);
    watch->remaining = watch->found != NULL ? 0 : watch->remaining - chunk.size;

    byte_range last = chunk.size > added ? chunk : seam;
    watch->held = last.size < EMBEDDED_MARKER_BYTES ? last.size : EMBEDDED_MARKER_BYTES;
    memmove(watch->seam, last.data + last.size - watch->held, watch->held);
}
