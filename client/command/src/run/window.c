#include "run/window.h"

#include <stdlib.h>

/* Whether a byte continues a character depends on this many bytes before it. */
#define LOOKBEHIND 3

/* Each byte lies at the same place in a cache line here as in the kernel's copy of the file. On
 * AMD's Zen, a read into what malloc gives, 16 bytes into a page, copies three times as slowly. */
#define CACHE_LINE_BYTES 64

bool window_allocate(text_window *window, size_t capacity) {
    char *data = aligned_alloc(CACHE_LINE_BYTES, capacity);
    window->text = (byte_buffer){.data = data, .capacity = data != NULL ? capacity : 0};
    return data != NULL;
}

void window_reset(text_window *window) {
    window->text.size = 0;
    window->base = 0;
    window->has_mark = false;
    window->kept = window->cursor = (text_position){.line = 1, .column = 1};
}

void window_borrow(text_window *window, char *text) {
    window->spare = window->text;
    window->text = (byte_buffer){.data = text};
    window->is_borrowed = true;
}

void window_give_back(text_window *window) {
    window->text = window->spare;
    window->is_borrowed = false;
}

void window_look_for_mark(text_window *window) {
    window->has_mark = window->text.size >= BYTE_ORDER_MARK_BYTES &&
                       memcmp(window->text.data, BYTE_ORDER_MARK, BYTE_ORDER_MARK_BYTES) == 0;
}

static uint64_t count_line_ends(const char *text, size_t size, char line_end) {
    /* A block's count fits a byte, which lets the compiler count in vector lanes. */
    enum {
        BLOCK = 128
    };
    uint64_t total = 0;
    for (; size >= BLOCK; text += BLOCK, size -= BLOCK) {
        uint8_t count = 0;
        for (size_t i = 0; i < BLOCK; i++)
            count += text[i] == line_end;
        total += count;
    }
    for (size_t i = 0; i < size; i++)
        total += text[i] == line_end;
    return total;
}

/* Whether a UTF-8 lead byte has announced this one. A stray byte counts as a character. */
static bool continues_character(const uint8_t *byte, const uint8_t *first) {
    static const uint8_t lowest_lead[LOOKBEHIND] = {0xC2, 0xE0, 0xF0};
    for (int i = 0; i < LOOKBEHIND && byte > first && (*byte & 0xC0) == 0x80; i++) {
        byte--;
        if (*byte >= lowest_lead[i] && *byte <= 0xF4)
            return true;
    }
    return false;
}

static uint64_t count_characters(const text_window *window, uint64_t from, uint64_t to) {
    const uint8_t *byte = (const uint8_t *)window_at(window, from);
    const uint8_t *end = byte + (to - from);
    uint64_t count = to - from;
    while (byte < end) {
        uint64_t word = UINT64_MAX;
        if (end - byte >= (ptrdiff_t)sizeof word)
            memcpy(&word, byte, sizeof word);
        if ((word & 0x8080808080808080u) == 0)
            byte += sizeof word;
        else
            count -= continues_character(byte++, (const uint8_t *)window->text.data);
    }
    return count;
}

static text_position move_cursor(text_window *window, uint64_t offset) {
    text_position at = window->cursor;
    if (offset < at.offset) {
        if (memchr(window_at(window, offset), window->line_end, at.offset - offset) == NULL) {
            at.column -= count_characters(window, offset, at.offset);
            at.offset = offset;
        } else {
            at = window->kept;
        }
    }
    const char *from = window_at(window, at.offset);
    const char *newline = memrchr(from, window->line_end, offset - at.offset);
    if (newline != NULL) {
        at.line += count_line_ends(from, (size_t)(newline - from), window->line_end) + 1;
        at.column = 1;
        at.offset = window_offset(window, newline) + 1;
    }
    at.column += count_characters(window, at.offset, offset);
    at.offset = offset;
    return window->cursor = at;
}

text_position window_locate(text_window *window, uint64_t offset) {
    text_position at = move_cursor(window, offset);
    at.column -= window->has_mark && at.line == 1 && offset > 0;
    return at;
}

uint64_t window_line(text_window *window, uint64_t offset) {
    return move_cursor(window, offset).line;
}

uint64_t window_count_lines(const text_window *window, uint64_t start, uint64_t end) {
    return count_line_ends(window_at(window, start), end - start, window->line_end);
}

void window_release(text_window *window, uint64_t offset) {
    if (offset <= window->base + LOOKBEHIND)
        return;
    size_t dropped = offset - LOOKBEHIND - window->base;
    dropped -= dropped % CACHE_LINE_BYTES;
    size_t kept = window->text.size - dropped;
    /* Moving no more than is dropped keeps the time linear. */
    if (kept <= dropped) {
        if (window->counts_lines)
            window->kept = move_cursor(window, offset);
        if (window->is_borrowed)
            window->text.data += dropped;
        else
            memcpy(window->text.data, window->text.data + dropped, kept);
        window->text.size = kept;
        window->base += dropped;
    }
}
