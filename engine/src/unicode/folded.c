/* Text is copied in bulk and its sources are patched in place. Only a source whose length changes
 * makes the copy start again. */
#include "unicode/folded.h"

#include "base/memory.h"
#include "base/utf8.h"
#include "unicode/case.h"

#include <stdlib.h>

enum {
    FIRST_RECOPY_BYTES = 32 /* doubled each time, so copying again stays linear */
};

void tw_folded_reset(tw_folded *folded) {
    folded->size = folded->shift_count = 0;
    folded->start = folded->consumed = 0;
    folded->settled = (tw_shift){0, 0};
}

void tw_folded_free(tw_folded *folded) {
    free(folded->bytes);
    free(folded->shifts);
}

size_t tw_folded_bytes(const tw_folded *folded) {
    return folded->capacity + folded->shift_capacity * sizeof *folded->shifts;
}

static size_t shifts_up_to(const tw_folded *folded, uint64_t offset, bool is_folded) {
    size_t low = 0, high = folded->shift_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        const tw_shift *shift = &folded->shifts[middle];
        if ((is_folded ? shift->folded : shift->original) <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

tw_shift tw_folded_shift(const tw_folded *folded, uint64_t offset, bool is_folded) {
    size_t count = shifts_up_to(folded, offset, is_folded);
    return count ? folded->shifts[count - 1] : folded->settled;
}

static void slide(tw_folded *folded, size_t history) {
    memmove(folded->bytes, folded->bytes + folded->size - history, history);
    folded->start += folded->size - history;
    folded->size = history;
    size_t passed = shifts_up_to(folded, folded->start, true);
    if (!passed)
        return;
    folded->settled = folded->shifts[passed - 1];
    folded->shift_count -= passed;
    memmove(folded->shifts, folded->shifts + passed, folded->shift_count * sizeof(tw_shift));
}

bool tw_folded_make_room(tw_folded *folded, size_t history, size_t size) {
    if (folded->size >= 2 * history)
        slide(folded, history);
    uint8_t *bytes =
        tw_grow(folded->bytes, &folded->capacity, folded->size + size + size / 2 + 1, 1);
    folded->bytes = bytes ? bytes : folded->bytes;
    return bytes != NULL;
}

static bool add_shift(tw_folded *folded, tw_shift shift) {
    tw_shift *shifts =
        tw_grow(folded->shifts, &folded->shift_capacity, folded->shift_count + 1, sizeof shift);
    if (!shifts)
        return false;
    folded->shifts = shifts;
    shifts[folded->shift_count++] = shift;
    return true;
}

bool tw_folded_extend(tw_folded *folded, const tw_folding *folding, const tw_tier *tier,
                      const tw_view *view, uint64_t to) {
    const uint8_t *text = tw_view_at(view, folded->consumed);
    const size_t size = to - folded->consumed;
    uint64_t sources[TW_BLOCK_BYTES / 64];
    tier->mark_triples(&folding->sources, text, size, sources);
    uint8_t *out = folded->bytes;
    size_t lag = folded->size; /* text[at] goes to out[at + lag], modulo 2^64 */
    size_t copied = 0, piece = size;
    for (size_t word = 0; word * 64 < size;) {
        if (!sources[word]) {
            word++;
            continue;
        }
        size_t at = word * 64 + (size_t)__builtin_ctzll(sources[word]);
        sources[word] &= sources[word] - 1;
        if (at + 1 == size) /* the last byte cannot begin a source */
            break;
        while (TW_UNLIKELY(copied < TW_MIN(at + TW_UTF8_MAX_BYTES, size))) {
            piece = TW_MIN(piece, size - copied);
            memcpy(out + (copied + lag), text + copied, piece);
            copied += piece;
            piece *= 2;
        }
        uint16_t pair = folding->pairs[(text[at] & 0x1f) << 6 | (text[at + 1] & 0x3f)];
        if (TW_LIKELY(pair && (text[at] & 0xe0) == 0xc0 && tw_utf8_is_continuation(text[at + 1]))) {
            memcpy(out + (at + lag), &pair, sizeof pair);
            continue;
        }
        uint32_t code;
        int length = tw_utf8_decode(text + at, size - at, &code);
        if (length < 2)
            continue;
        size_t folded_length = tw_fold_into(code, out + (at + lag));
        if (folded_length == (size_t)length)
            continue;
        copied = at + (size_t)length;
        lag += folded_length - (size_t)length;
        piece = FIRST_RECOPY_BYTES;
        size_t shifted = copied - (folded_length > (size_t)length);
        if (!add_shift(folded,
                       (tw_shift){folded->start + shifted + lag, folded->consumed + shifted}))
            return false;
    }
    memcpy(out + (copied + lag), text + copied, size - copied);
    folded->size = size + lag;
    folded->consumed = to;
    return true;
}
