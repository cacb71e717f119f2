/* The reader keeps a stack of sources with the file at the bottom. It looks at the first bytes of
 * the top one, and while they are those of a compression or an archive, puts another on top. After
 * each text it takes the stack down to the innermost archive, and asks that for its next member. */
#include "input/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <strings.h>
#include <unistd.h>

#include "base/files.h"
#include "common/text.h"

enum {
    /* These bytes are copied once more than the rest of a file. */
    HEAD_BYTES = 16 * 1024
};

bool reader_start(input_reader *reader, const input_entry *input, input_settings *settings) {
    *reader = (input_reader){.is_regular = input->is_regular,
                             .is_borrowed = input->is_standard,
                             .settings = settings,
                             .top = &reader->file.source,
                             .is_sniffing = true,
                             .first_unplain = UINT64_MAX};
    if (input->error != 0)
        return fail_because(&reader->why, "%s", strerror(input->error));
    reader->hints.is_named_brotli = !input->is_standard && signature_names_brotli(input->path);
    if (input->is_standard)
        reader->origin = lseek(STDIN_FILENO, 0, SEEK_CUR);
    reader->descriptor =
        input->is_standard ? STDIN_FILENO : path_open(input->path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (reader->descriptor < 0)
        return fail_because(&reader->why, "%s", strerror(errno));
    descriptor_source_init(&reader->file, reader->descriptor, !input->is_regular);
    reader->expanded = (expansion){.ratio = settings->max_expansion,
                                   .flag = "--max-expansion",
                                   .counted = &reader->file.source.fetched};
    struct stat status;
    if (input->output != NULL && fstat(reader->descriptor, &status) == 0 &&
        file_is_same(&status, input->output)) {
        reader_close(reader);
        return fail_because(&reader->why, "this input is also the output");
    }
    return true;
}

static void close_down_to(input_reader *reader, const byte_source *kept) {
    while (reader->top != kept)
        reader->top = byte_source_close(reader->top);
}

void reader_close(input_reader *reader) {
    close_down_to(reader, NULL);
    byte_buffer_free(&reader->member);
    if (!reader->is_borrowed)
        close(reader->descriptor);
}

const char *reader_member(input_reader *reader) {
    return byte_buffer_string(&reader->member);
}

bool reader_can_reread(const input_reader *reader) {
    return reader->is_regular && reader->top == &reader->file.source &&
           reader->hints.format.kind != PACKING_TAR;
}

uint64_t reader_position(const input_reader *reader) {
    const archive_file *whole = &reader->whole_file;
    if (whole->size == 0)
        return reader->file.source.fetched;
    return whole->bytes_read < whole->size ? whole->bytes_read : whole->size;
}

/* Passes on the failure that `why` describes. */
static read_status refuse(input_reader *reader) {
    reader->is_sniffing = false;
    reader->has_told_of_bomb = reader->expanded.is_exceeded;
    failure *why = &reader->why;
    if (why->code == FAILURE_DATA_LOSS && reader->archive_count == 0) {
        failure cause = *why;
        fail_because(why, "%s; --raw reads the bytes as they are", cause.message);
    }
    return READ_FAILED;
}

static bool push(input_reader *reader, byte_source *source) {
    if (source != NULL)
        reader->top = source;
    return source != NULL;
}

/* NULL unless the top source is a regular file. */
static archive_file *whole_file(input_reader *reader) {
    struct stat status;
    if (!reader_can_reread(reader) || fstat(reader->descriptor, &status) != 0 ||
        status.st_size <= reader->origin)
        return NULL;
    reader->whole_file = (archive_file){reader->descriptor, reader->origin,
                                        (uint64_t)(status.st_size - reader->origin), 0};
    reader->expanded.counted = &reader->whole_file.size;
    return &reader->whole_file;
}

static bool unpack(input_reader *reader, const signature *found) {
    failure *why = &reader->why;
    compression_stack *compressions = &reader->compressions;
    if (compressions->count + reader->archive_count == MAX_NESTING)
        return fail_because(why,
                            "compressions and archives are nested deeper than the limit of %d; "
                            "unpack the outer ones first",
                            MAX_NESTING);
    if (found->kind == PACKING_COMPRESSED) {
        compressions->formats[compressions->count++] = found->format;
        return push(reader,
                    decompressed_source_new(reader->top, found->format, &reader->expanded, why));
    }
    if (reader->settings->for_rewrite)
        return fail_because(
            why,
            "this is %s%s%s, which cannot be rewritten; %s, or use --raw to rewrite "
            "its bytes as they are",
            found->advice != NULL ? "" : "a ", found->name, found->advice != NULL ? "" : " archive",
            found->advice != NULL ? found->advice : "unpack it first");
    archive_request request = {found, reader->top, whole_file(reader), &reader->expanded,
                               &reader->held_bytes};
    if (!push(reader, archive_source_new(request, why)))
        return false;
    reader->archives[reader->archive_count++] =
        (open_archive){reader->top, reader->member.size, compressions->count};
    reader->is_sniffing = false;
    return true;
}

static bool is_to_be_unpacked(const input_settings *settings, packing kind) {
    if (kind == PACKING_TAR)
        return settings->tar;
    if (kind == PACKING_FOREIGN)
        return settings->for_rewrite;
    return kind != PACKING_NONE && kind != PACKING_DOCUMENT;
}

/* A byte-order mark knows better than an option that serves all the inputs of a run. */
static bool begin_text(input_reader *reader, const signature *found) {
    const input_settings *settings = reader->settings;
    text_hints *hints = &reader->hints;
    byte_range head = byte_source_ahead(reader->top);
    const wide_form *form;
    if (!settings->raw && wide_form_of_mark(head, true, &form) == VERDICT_YES) {
        bool is_named =
            settings->encoding != NULL && strcasecmp(settings->encoding, form->name) == 0;
        if (is_named || wide_form_is_plausible(form, head))
            hints->mark_used = form;
        else
            hints->mark_doubted = form;
    }
    hints->uses_encoding = settings->encoding != NULL && hints->mark_used == NULL &&
                           magic_test((magic)MAGIC(UTF8_MARK), head) != VERDICT_YES;
    if (!settings->raw)
        hints_begin(hints, head, found);
    reader->is_sniffing = false;
    reader->is_transcoded = hints->mark_used != NULL || hints->uses_encoding;
    if (hints->mark_used != NULL)
        return push(reader,
                    wide_source_new(reader->top, hints->mark_used, &hints->replaced, &reader->why));
    return !hints->uses_encoding ||
           push(reader, converted_source_new(reader->top, settings->encoding, &hints->replaced,
                                             &reader->why));
}

/* A followed pipe must be answered at once, so this waits only while the bytes so far could be the
 * start of a signature. */
static bool needs_more_head(const input_settings *settings, byte_range head, signature *found) {
    const wide_form *form;
    *found = (signature){0};
    if (settings->encoding != NULL && magic_test((magic)MAGIC(UTF8_MARK), head) == VERDICT_MAYBE)
        return true;
    if (settings->raw)
        return false;
    return signature_find(head, found) == VERDICT_MAYBE ||
           wide_form_of_mark(head, false, &form) == VERDICT_MAYBE ||
           (settings->tar && found->kind == PACKING_NONE && head.size < TAR_BLOCK_BYTES);
}

static read_status sniff(input_reader *reader, int timeout_ms, signature *found) {
    byte_source *top = reader->top;
    while (needs_more_head(reader->settings, byte_source_ahead(top), found) &&
           top->state == READ_DATA)
        if (byte_source_look_further(top, HEAD_BYTES, timeout_ms) == READ_IDLE)
            return READ_IDLE;
    if (top->state == READ_FAILED && byte_source_ahead(top).size == 0) {
        reader->why = top->why;
        return refuse(reader);
    }
    return READ_DATA;
}

static read_status enter_next_member(input_reader *reader) {
    while (reader->archive_count > 0 && !reader->has_told_of_bomb) {
        const open_archive *archive = &reader->archives[reader->archive_count - 1];
        close_down_to(reader, archive->source);
        reader->member.size = archive->name_size;
        reader->compressions.count = archive->compression_count;
        reader->is_transcoded = false;
        reader->hints = (text_hints){0};
        reader->why.code = FAILURE_NONE;
        const char *name;
        read_status status = archive_next_member(archive->source, &name, &reader->why);
        if (status == READ_DATA) {
            byte_buffer_append_char(&reader->member, '!');
            byte_buffer_append_string(&reader->member, name);
            reader->hints.is_named_brotli = signature_names_brotli(name);
            reader->is_sniffing = true;
            return READ_DATA;
        }
        reader->archive_count--;
        if (status == READ_FAILED)
            return refuse(reader);
    }
    return READ_END;
}

read_status reader_next(input_reader *reader, int timeout_ms) {
    for (;;) {
        signature found;
        read_status status = reader->is_sniffing ? READ_DATA : enter_next_member(reader);
        if (status == READ_DATA)
            status = sniff(reader, timeout_ms, &found);
        if (status != READ_DATA)
            return status;
        if (!is_to_be_unpacked(reader->settings, found.kind))
            return begin_text(reader, &found) ? READ_DATA : refuse(reader);
        if (!unpack(reader, &found))
            return refuse(reader);
    }
}

read_status reader_read(input_reader *reader, void *to, size_t capacity, int timeout_ms,
                        size_t *size) {
    *size = 0;
    read_status status = reader->is_sniffing ? reader_next(reader, timeout_ms) : READ_DATA;
    if (status != READ_DATA)
        return status;
    read_request request = {to, capacity, timeout_ms, 0};
    status = byte_source_read(reader->top, &request);
    *size = request.size;
    if (status == READ_FAILED) {
        reader->why = reader->top->why;
        return refuse(reader);
    }
    if (!reader->settings->raw)
        hints_watch(&reader->hints, reader->settings, (byte_range){to, request.size});
    return status;
}

void reader_watch_part(input_reader *reader, uint64_t offset, byte_range chunk) {
    uint64_t known = reader->first_unplain;
    if (offset >= known || !hints_want_more(&reader->hints) ||
        !input_list_needs_utf8(reader->settings))
        return;
    size_t plain = watch_plain_prefix(chunk);
    while (plain < chunk.size && offset + plain < known &&
           !atomic_compare_exchange_weak(&reader->first_unplain, &known, offset + plain)) {
    }
}

/* What was read in parts came in no order, so the watch gets the rest of its stretch here. */
static void finish_embedded_watch(input_reader *reader) {
    embedded_watch *watch = &reader->hints.embedded;
    off_t offset = reader->origin + (off_t)reader->hints.watched;
    uint8_t block[HEAD_BYTES];
    while (watch->remaining > 0) {
        ssize_t size = pread(reader->descriptor, block, sizeof block, offset);
        if (size <= 0)
            return;
        embedded_watch_add(watch, (byte_range){block, (size_t)size});
        offset += size;
    }
}

const char *reader_warning(input_reader *reader) {
    text_hints *hints = &reader->hints;
    if (reader_can_reread(reader))
        finish_embedded_watch(reader);
    /* The parts came in no order, so the stretch that tells is read once more. */
    if (reader->first_unplain != UINT64_MAX) {
        uint8_t sample[sizeof hints->utf8.sample];
        uint64_t offset = hints->utf8.held > 0 ? hints->watched : reader->first_unplain;
        ssize_t size =
            pread(reader->descriptor, sample, sizeof sample, reader->origin + (off_t)offset);
        if (size > 0)
            utf8_watch_add(&hints->utf8, (byte_range){sample, (size_t)size});
    }
    return hints_warning(hints, reader->settings);
}
