#include "input/hints.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "common/text.h"

enum {
    /* Past this, watching costs more than asking whether the list can care. */
    ALWAYS_WATCHED_BYTES = 16 * 1024,
    SHIFT_SOUGHT_BYTES = 1024
};

/* ISO-2022-JP is all ASCII bytes, and shifts to Japanese with an escape sequence. */
static bool shifts_to_japanese(byte_range head) {
    size_t size = head.size < SHIFT_SOUGHT_BYTES ? head.size : SHIFT_SOUGHT_BYTES;
    const uint8_t *escape = size > 0 ? memchr(head.data, '\033', size) : NULL;
    return escape != NULL && head.data + head.size - escape > 2 &&
           memcmp(escape, "\033$B", 3) == 0 &&
           watch_plain_prefix((byte_range){head.data, size}) == size;
}

void hints_begin(text_hints *hints, byte_range head, const signature *format) {
    bool is_converted = hints->mark_used != NULL || hints->uses_encoding;
    hints->format = *format;
    hints->watches_utf8 = !is_converted;
    if (!is_converted) {
        hints->guess = wide_form_guess(head);
        hints->seems_iso_2022_jp = shifts_to_japanese(head);
    }
    if (format->kind == PACKING_NONE)
        signature_suspect(head, hints->is_named_brotli, &hints->format);
    if (format->kind == PACKING_NONE && hints->format.advice == NULL && !is_converted)
        embedded_watch_begin(&hints->embedded, head);
    if (hints->uses_encoding) {
        utf8_watch_add(&hints->utf8, head);
        hints->seems_utf8_already = utf8_watch_verdict(&hints->utf8) == TEXT_UTF8;
    }
    /* A pipe may not yet have given a whole header. */
    hints->tar.is_over = format->kind != PACKING_TAR && head.size >= TAR_BLOCK_BYTES;
}

void hints_watch(text_hints *hints, input_settings *settings, byte_range chunk) {
    tar_watch_add(&hints->tar, chunk);
    embedded_watch_add(&hints->embedded, chunk);
    if (hints_want_more(hints)) {
        hints->watches_utf8 =
            hints->watched < ALWAYS_WATCHED_BYTES || input_list_needs_utf8(settings);
        if (hints->watches_utf8)
            utf8_watch_add(&hints->utf8, chunk);
    }
    hints->watched += chunk.size;
}

__attribute__((format(printf, 2, 3))) static const char *say(text_hints *hints, const char *format,
                                                             ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(hints->message, sizeof hints->message, format, arguments);
    va_end(arguments);
    return hints->message;
}

static const char *doubt_conversion(text_hints *hints, const input_settings *settings) {
    /* One broken character is how a file that was cut ends. */
    if (hints->mark_used != NULL && hints->replaced > 1)
        return say(hints,
                   "this is read as %s, as its first bytes say, but %" PRIu64
                   " places in it are not; --raw reads the bytes as they are",
                   hints->mark_used->name, hints->replaced);
    if (hints->seems_utf8_already)
        return say(hints, "this looks like UTF-8, but is read as %s; leave out --input-encoding",
                   text_show(settings->encoding).text);
    if (hints->uses_encoding && hints->replaced > 0)
        return say(hints,
                   "the text is not valid %s in %" PRIu64
                   " place%s, read as U+FFFD; name the right encoding with --input-encoding",
                   text_show(settings->encoding).text, hints->replaced,
                   hints->replaced > 1 ? "s" : "");
    return NULL;
}

const char *hints_warning(text_hints *hints, input_settings *settings) {
    if (settings->raw)
        return NULL;
    bool is_zlib = hints->format.name == zlib_signature.name;
    if (is_zlib && atomic_exchange(&settings->has_told_of_zlib, true))
        return NULL;
    if (hints->format.advice != NULL)
        return say(hints,
                   "this is %s, whose text is hidden from trawl, so only its bytes were searched; "
                   "%s, or use --raw if that is meant%s",
                   hints->format.name, hints->format.advice,
                   is_zlib ? "; other such files get no warning" : "");
    if (hints->tar.hides_text)
        return say(hints,
                   "this tar file holds compressed or encoded members, and only its bytes were "
                   "searched; %s",
                   settings->for_rewrite ? "unpack it first" : "use --tar to read each member");
    if (hints->embedded.found != NULL)
        return say(hints,
                   "this has %s inside, whose text is hidden from trawl, so only its bytes were "
                   "searched; unpack it first, or use --raw if that is meant",
                   hints->embedded.found);
    if (hints->mark_used != NULL || hints->uses_encoding)
        return doubt_conversion(hints, settings);
    if (hints->mark_doubted != NULL)
        return say(hints,
                   "this begins as %s does, but looks like binary data and is read as that; use "
                   "--input-encoding %s if it is text, or --raw if not",
                   hints->mark_doubted->name, hints->mark_doubted->name);
    if (hints->guess != NULL && input_list_needs_narrow_text(settings))
        return say(hints,
                   "this looks like %s without a byte-order mark, in which the patterns cannot "
                   "match; use --input-encoding %s, or --raw if it is binary data",
                   hints->guess->name, hints->guess->name);
    if (hints->seems_iso_2022_jp && input_list_needs_utf8(settings))
        return "this looks like ISO-2022-JP, so its Japanese cannot match; use --input-encoding "
               "ISO-2022-JP, or --raw if that is meant";
    if (utf8_watch_verdict(&hints->utf8) == TEXT_CODE_PAGE && input_list_needs_utf8(settings))
        return "this text is not UTF-8, so its letters beyond ASCII cannot match; name its "
               "encoding, such as --input-encoding windows-1252, or use --raw if that is meant";
    return NULL;
}
