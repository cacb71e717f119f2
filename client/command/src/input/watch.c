#include "input/watch.h"

#include "common/text.h"
#include "input/charsets.h"

/* Moves bytes from the chunk to `to`, until that holds `wanted`. */
static void gather(uint8_t *to, size_t *held, size_t wanted, byte_range *chunk) {
    size_t size = wanted - *held < chunk->size ? wanted - *held : chunk->size;
    memcpy(to + *held, chunk->data, size);
    *held += size;
    *chunk = (byte_range){chunk->data + size, chunk->size - size};
}

/* The block is full. */
static void judge_member(tar_watch *watch) {
    const uint8_t *start = watch->block + TAR_BLOCK_BYTES;
    uint64_t size = 0;
    /* Blocks of zeros end an archive, and another may follow them. */
    if (!tar_header_read(watch->block, &size)) {
        watch->is_over = watch->block[0] != '\0';
        size = 0;
    }
    if (size == 0) {
        memcpy(watch->block, start, SIGNATURE_BYTES);
        watch->held = SIGNATURE_BYTES;
        return;
    }
    signature found;
    const wide_form *form;
    byte_range head = {start, SIGNATURE_BYTES};
    if (signature_find(head, &found) == VERDICT_YES ||
        wide_form_of_mark(head, true, &form) == VERDICT_YES)
        watch->is_over = watch->hides_text = true;
    uint64_t padding = -size % TAR_BLOCK_BYTES;
    watch->to_skip = size + padding - SIGNATURE_BYTES;
    watch->held = 0;
}

void tar_watch_add(tar_watch *watch, byte_range chunk) {
    while (!watch->is_over && chunk.size > 0) {
        size_t skipped = watch->to_skip < chunk.size ? watch->to_skip : chunk.size;
        watch->to_skip -= skipped;
        chunk = (byte_range){chunk.data + skipped, chunk.size - skipped};
        gather(watch->block, &watch->held, sizeof watch->block, &chunk);
        if (watch->held == sizeof watch->block)
            judge_member(watch);
    }
}

size_t watch_plain_prefix(byte_range text) {
    /* Without an early exit inside a block, the compiler takes it in vectors. */
    enum {
        BLOCK = 256
    };
    size_t at = 0;
    for (; text.size - at >= BLOCK; at += BLOCK) {
        uint8_t highest = 0;
        for (size_t i = 0; i < BLOCK; i++) {
            uint8_t lowered = (uint8_t)(text.data[at + i] - 1);
            highest = lowered > highest ? lowered : highest;
        }
        if (highest >= 0x7F)
            break;
    }
    while (at < text.size && text.data[at] != '\0' && text.data[at] < 0x80)
        at++;
    return at;
}

void utf8_watch_add(utf8_watch *watch, byte_range chunk) {
    if (utf8_watch_is_over(watch))
        return;
    if (watch->held == 0) {
        size_t plain = watch_plain_prefix(chunk);
        chunk = (byte_range){chunk.data + plain, chunk.size - plain};
        watch->is_binary = chunk.size > 0 && chunk.data[0] == '\0';
    }
    gather(watch->sample, &watch->held, sizeof watch->sample, &chunk);
}

text_kind utf8_watch_verdict(const utf8_watch *watch) {
    size_t controls = 0;
    size_t beyond_ascii = 0;
    size_t stray = 0;
    for (size_t at = 0; at < watch->held; at++) {
        uint8_t byte = watch->sample[at];
        controls += byte < '\t' || (byte > '\r' && byte < ' ' && byte != '\033');
        beyond_ascii += byte >= 0x80;
    }
    /* A full sample may end inside a character. */
    size_t judged = watch->held == sizeof watch->sample ? watch->held - 3 : watch->held;
    for (size_t at = 0; (at += text_utf8_prefix(watch->sample + at, watch->held - at)) < judged;
         at++)
        stray++;
    if (beyond_ascii == 0 || controls > watch->held / 64)
        return TEXT_UNKNOWN;
    if (stray == 0)
        return TEXT_UTF8;
    /* Two-byte code pages form valid UTF-8 by chance in up to half of their bytes. */
    return 4 * stray >= beyond_ascii ? TEXT_CODE_PAGE : TEXT_UNKNOWN;
}
