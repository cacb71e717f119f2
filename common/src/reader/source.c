#include "reader/source.h"

#include "reader/signature.h"

#include <errno.h>
#include <inttypes.h>

/* A block stays in the cache while its lines are checked, hashed and copied. */
enum {
    BLOCK_BYTES = 64 * 1024
};

/* These stop an endless device before it fills the memory. */
#define MAX_LINE_BYTES ((uint64_t)TRAWL_MAX_PATTERN_BYTES)
#define MAX_WHOLE_FILE_BYTES (UINT64_C(16) << 30)

static bool refuse_size(file_source *source, uint64_t limit) {
    source->report->line = 0;
    report_error(source->report, "the file is larger than the limit of %" PRIu64 " bytes%s", limit,
                 source->bytes->below ? ", once it is decompressed" : "");
    return report_code(source->report, FAILURE_RESOURCE_EXHAUSTED);
}

/* Appends a full block, or all that is left. */
static bool read_block(file_source *source, byte_buffer *out) {
    if (!byte_buffer_reserve(out, BLOCK_BYTES + READ_LEAST_BYTES))
        return report_no_memory(source->report);
    for (size_t end = out->size + BLOCK_BYTES; out->size < end && !source->exhausted;) {
        size_t room = end - out->size > READ_LEAST_BYTES ? end - out->size : READ_LEAST_BYTES;
        read_request request = {(uint8_t *)out->data + out->size, room, READ_WAIT_FOREVER, 0};
        read_status status = byte_source_read(source->bytes, &request);
        if (status == READ_FAILED)
            return report_failure(source->report, &source->bytes->why);
        out->size += request.size;
        source->exhausted = status == READ_END;
    }
    uint64_t limit = source->report->options->max_bytes;
    if (limit && (source->size > limit || source->bytes->fetched > limit))
        return refuse_size(source, limit);
    return report_check_cancel(source->report);
}

/* The compression that the bytes begin with, or NULL. */
static const compression *find_compression(byte_source *bytes) {
    const compression *format = NULL;
    while (byte_source_ahead(bytes).size < SIGNATURE_HEAD_BYTES && bytes->state == READ_DATA)
        byte_source_look_further(bytes, BLOCK_BYTES, READ_WAIT_FOREVER);
    byte_range head = byte_source_ahead(bytes);
    bool is_compressed = compression_recognise(head, &format) == VERDICT_YES &&
                         !signature_is_first_pattern((span){(const char *)head.data, head.size});
    return is_compressed ? format : NULL;
}

/* With `literal`, what only begins like compressed data is a list. It is known by failing at once,
 * while the bytes are all still there. */
static bool gives_up_decompressing(file_source *source) {
    byte_source *below = source->bytes->below;
    const char *name = source->report->name;
    if (!source->report->options->literal || compression_ending_length(name, strlen(name)) ||
        byte_source_look_further(source->bytes, BLOCK_BYTES, READ_WAIT_FOREVER) != READ_FAILED ||
        below->fetched != below->ahead.size)
        return false;
    source->bytes = byte_source_close(source->bytes);
    below->taken = 0;
    return true;
}

static bool start_decompressing(file_source *source) {
    source->expanded =
        (expansion){.ratio = USUAL_EXPANSION_RATIO, .counted = &source->bytes->fetched};
    for (int depth = 0;; depth++) {
        const compression *format = find_compression(source->bytes);
        if (!format)
            return true;
        if (depth == MAX_NESTING)
            return report_error(source->report,
                                "compressions are nested deeper than the limit of %d", MAX_NESTING);
        failure why;
        byte_source *decoded =
            decompressed_source_new(source->bytes, format, &source->expanded, &why);
        if (!decoded)
            return report_failure(source->report, &why);
        source->bytes = decoded;
        source->size = 0;
        if (gives_up_decompressing(source))
            return true;
    }
}

static void drop_front(byte_buffer *buffer, size_t size) {
    if (size) {
        buffer->size -= size;
        memmove(buffer->data, buffer->data + size, buffer->size);
    }
}

static bool fail_to_convert(file_source *source, int cause) {
    file_report *report = source->report;
    report->line += span_count_line_ends(span_of_buffer(&source->text));
    if (cause == EINVAL)
        return report_error(report, "the file ends in the middle of a %s character",
                            text_show(source->encoding).text);
    return report_error(report, "the text is not valid %s%s", text_show(source->encoding).text,
                        source->encoding == report->options->encoding
                            ? "; name the right encoding with --encoding"
                            : ", though its byte-order mark says so; save it again as UTF-8");
}

/* Moves `raw` to `text`, except for a character that the next block completes. */
static bool convert(file_source *source) {
    char *in = source->raw.data;
    size_t in_left = source->raw.size;
    byte_buffer *text = &source->text;
    for (bool done = false; !done;) {
        if (!byte_buffer_reserve(text, BLOCK_BYTES))
            return report_no_memory(source->report);
        char *out = text->data + text->size;
        size_t out_left = BLOCK_BYTES;
        /* Some converters hold a letter back, in case an accent follows. */
        bool flush = !in_left && source->exhausted;
        size_t result = iconv(source->converter, flush ? NULL : &in, &in_left, &out, &out_left);
        int cause = result == (size_t)-1 ? errno : 0;
        text->size += BLOCK_BYTES - out_left;
        if (cause == EILSEQ || (cause == EINVAL && source->exhausted))
            return fail_to_convert(source, cause);
        done = cause != E2BIG && (flush || !source->exhausted);
    }
    drop_front(&source->raw, source->raw.size - in_left);
    return true;
}

static bool read_more(file_source *source) {
    if (!source->encoding)
        return read_block(source, &source->text);
    return read_block(source, &source->raw) && convert(source);
}

/* One --encoding serves all the files of a command, and would garble those that are UTF-8. */
static void doubt_encoding(file_source *source, span head) {
    size_t ascii = 0;
    while (ascii < head.size && !(head.data[ascii] & 0x80))
        ascii++;
    span line = span_first_line(span_after(head, ascii));
    span converted = span_of_buffer(&source->text);
    if (!line.size || !text_is_utf8(line.data, line.size) || span_has(head, '\0') ||
        memmem(converted.data, converted.size, line.data, line.size))
        return;
    /* A short line of a two-byte code page can pass for UTF-8; a whole block does not. */
    if (text_utf8_prefix(head.data, head.size) + (source->exhausted ? 0 : 3) < head.size)
        return;
    file_report *report = source->report;
    report->line = 1 + span_count_line_ends(span_first(head, ascii));
    report_doubt(report, DOUBT_NEEDLESS_ENCODING, line);
    report->line = 1;
}

static bool start_converting(file_source *source, const char *encoding) {
    if (!charset_open(&source->converter, encoding))
        return report_error(source->report, "this system cannot convert from %s",
                            text_show(encoding).text);
    source->encoding = encoding;
    byte_buffer head = source->text;
    source->text = (byte_buffer){0};
    byte_buffer_append(&source->raw, head.data, head.size);
    bool converted = source->raw.failed ? report_no_memory(source->report) : convert(source);
    if (converted && encoding == source->report->options->encoding)
        doubt_encoding(source, span_of_buffer(&head));
    byte_buffer_free(&head);
    return converted;
}

bool source_open(file_source *source) {
    if (!start_decompressing(source) || !read_block(source, &source->text))
        return false;

    span head = span_of_buffer(&source->text);
    source->is_compiled_set = signature_is_compiled_set(head);
    if (source->is_compiled_set)
        return true;
    source->report->line = 1;
    const byte_order_mark *mark = signature_find_mark(head);
    if (mark)
        drop_front(&source->text, mark->bytes.size);
    else if (!signature_check_is_text(source->report, head))
        return false;
    const char *encoding = mark ? mark->encoding : source->report->options->encoding;
    return !encoding || start_converting(source, encoding);
}

void source_close(file_source *source) {
    while (source->bytes)
        source->bytes = byte_source_close(source->bytes);
    if (source->encoding)
        iconv_close(source->converter);
    byte_buffer_free(&source->raw);
    byte_buffer_free(&source->text);
}

/* Where the last whole line ends, if that is after `from`; or else 0. A CR at the very end does
 * not count, since its LF may be in the next block. */
static size_t end_of_whole_lines(const byte_buffer *text, size_t from) {
    size_t end = text->size;
    if (end > from && text->data[end - 1] == '\r')
        end--;
    while (end > from && !is_line_end(text->data[end - 1]))
        end--;
    return end > from ? end : 0;
}

bool source_next_lines(file_source *source, span *lines) {
    byte_buffer *text = &source->text;
    drop_front(text, source->handed_out);
    for (size_t searched = 0;;) {
        source->handed_out = source->exhausted ? text->size : end_of_whole_lines(text, searched);
        if (source->handed_out || source->exhausted)
            break;
        if (text->size > MAX_LINE_BYTES + 1)
            return report_error(source->report,
                                "the line is longer than the limit of %" PRIu64 " bytes",
                                MAX_LINE_BYTES);
        searched = text->size ? text->size - 1 : 0;
        if (!read_more(source))
            return false;
    }
    *lines = span_first(span_of_buffer(text), source->handed_out);
    return true;
}

bool source_read_all(file_source *source, span *text) {
    while (!source->exhausted) {
        if (source->size > MAX_WHOLE_FILE_BYTES || source->text.size > MAX_WHOLE_FILE_BYTES)
            return refuse_size(source, MAX_WHOLE_FILE_BYTES);
        if (!read_more(source))
            return false;
    }
    *text = span_of_buffer(&source->text);
    return true;
}
