#include "input/archive.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <locale.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/shared_library.h"
#include "common/text.h"
#include "input/zip_ending.h"

/* clang-format off */
#define FUNCTIONS(F) \
    F(archive_read_new) F(archive_read_support_format_zip) F(archive_read_support_format_7zip) \
    F(archive_read_support_format_tar) F(archive_read_set_options) \
    F(archive_read_set_seek_callback) F(archive_read_open) F(archive_read_next_header) \
    F(archive_read_data) F(archive_read_free) F(archive_error_string) F(archive_entry_pathname) \
    F(archive_entry_filetype) F(archive_entry_size) F(archive_entry_is_encrypted)
/* clang-format on */
SHARED_LIBRARY(lib, "libarchive.so.13", "libarchive13", FUNCTIONS);

enum {
    BLOCK_BYTES = 64 * 1024,
    /* 7z has its index at the end, so one from a pipe or from another archive is held in memory. */
    MAX_HELD_MEBIBYTES = 128,
    /* What a member adds to the expansion besides its bytes: a bomb can be made of empty ones. */
    MEMBER_WEIGHT_BYTES = 16 * 1024
};

typedef struct archive_source {
    byte_source source;
    packing kind;
    const char *format_name;
    archive_file *file;
    expansion *total;
    size_t *held_bytes;

    struct archive *archive;
    locale_t utf8;     /* libarchive gives names in the locale's encoding; 0 if there is none */
    byte_buffer held;  /* all of a 7z archive that is not a file; or else the last bytes read */
    bool is_held;      /* it is the former */
    uint64_t position; /* in the file, in `held`, or in a zip that comes from below */
    int read_error;    /* an errno value */
    uint8_t block[BLOCK_BYTES];
} archive_source;

/* libarchive reads in one of three ways: from the file, from memory, or from the source below. */

static la_ssize_t read_file(struct archive *archive, void *context, const void **data) {
    (void)archive;
    archive_source *self = context;
    ssize_t size = pread(self->file->descriptor, self->block, BLOCK_BYTES,
                         self->file->origin + (off_t)self->position);
    if (size < 0) {
        self->read_error = errno;
        return ARCHIVE_FATAL;
    }
    self->position += (size_t)size;
    self->file->bytes_read += (size_t)size;
    *data = self->block;
    return size;
}

static la_ssize_t read_held(struct archive *archive, void *context, const void **data) {
    (void)archive;
    archive_source *self = context;
    size_t start = self->position < self->held.size ? self->position : self->held.size;
    self->position = self->held.size;
    *data = self->held.data + start;
    return (la_ssize_t)(self->held.size - start);
}

static la_ssize_t read_below(struct archive *archive, void *context, const void **data) {
    (void)archive;
    archive_source *self = context;
    read_request request = {self->block, BLOCK_BYTES, READ_WAIT_FOREVER, 0};
    if (byte_source_read(self->source.below, &request) == READ_FAILED) {
        self->read_error = EIO;
        return ARCHIVE_FATAL;
    }
    byte_buffer *last = &self->held;
    if (self->kind == PACKING_ZIP && last->size > 4 * ZIP_ENDING_BYTES) {
        memcpy(last->data, last->data + last->size - ZIP_ENDING_BYTES, ZIP_ENDING_BYTES);
        last->size = ZIP_ENDING_BYTES;
    }
    if (self->kind == PACKING_ZIP)
        self->position += request.size;
    if (self->kind != PACKING_TAR)
        byte_buffer_append(last, self->block, request.size);
    *data = self->block;
    return (la_ssize_t)request.size;
}

static la_int64_t seek(struct archive *archive, void *context, la_int64_t offset, int whence) {
    (void)archive;
    archive_source *self = context;
    uint64_t size = self->file != NULL ? self->file->size : self->held.size;
    uint64_t base = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? self->position : size;
    uint64_t position = base + (uint64_t)offset;
    if (position > INT64_MAX / 2)
        return ARCHIVE_FATAL;
    self->position = position;
    return (la_int64_t)position;
}

/* A fault in what lies below is the real cause of whatever libarchive makes of it. */
static read_status explain(archive_source *self, const char *cause, failure *why) {
    if (self->read_error != 0 && self->file == NULL) {
        *why = self->source.below->why;
        return READ_FAILED;
    }
    if (cause == NULL)
        cause = self->read_error != 0 ? strerror(self->read_error)
                                      : lib.archive_error_string(self->archive);
    if (cause == NULL || *cause == '\0')
        cause = "it is damaged or cut short";
    failure_replace(why, FAILURE_DATA_LOSS, "cannot read the %s archive (%s)", self->format_name,
                    text_show_bytes(cause, strcspn(cause, "\n")).text);
    return READ_FAILED;
}

static read_status fetch_member(byte_source *source, read_request *request) {
    archive_source *self = (archive_source *)source;
    la_ssize_t size = lib.archive_read_data(self->archive, request->to, request->capacity);
    if (size < 0)
        return explain(self, NULL, &source->why);
    request->size = (size_t)size;
    if (!expansion_add(self->total, request->size, &source->why))
        return READ_FAILED;
    return size > 0 ? READ_DATA : READ_END;
}

static void release(byte_source *source) {
    archive_source *self = (archive_source *)source;
    lib.archive_read_free(self->archive);
    if (self->utf8 != (locale_t)0)
        freelocale(self->utf8);
    if (self->is_held)
        *self->held_bytes -= self->held.size;
    byte_buffer_free(&self->held);
    free(self);
}

static bool hold_whole(archive_source *self, failure *why) {
    const size_t limit = ((size_t)MAX_HELD_MEBIBYTES << 20) - *self->held_bytes;
    la_ssize_t size = 1;
    for (const void *data; size > 0 && self->held.size <= limit && !self->held.failed;)
        size = read_below(NULL, self, &data);
    if (size < 0)
        return explain(self, NULL, why) != READ_FAILED;
    if (self->held.failed)
        return fail_because(why, "out of memory");
    if (size > 0)
        return fail_because(why,
                            "a 7z archive that is piped or packed in another file can be %d MiB at "
                            "most; save it as a file of its own",
                            MAX_HELD_MEBIBYTES);
    self->is_held = true;
    *self->held_bytes += self->held.size;
    return true;
}

static bool open_archive(archive_source *self, failure *why) {
    struct archive *archive = self->archive;
    if (self->kind == PACKING_ZIP) {
        lib.archive_read_support_format_zip(archive);
    } else if (self->kind == PACKING_7Z) {
        lib.archive_read_support_format_7zip(archive);
        if (self->file == NULL && !hold_whole(self, why))
            return false;
    } else {
        lib.archive_read_support_format_tar(archive);
        lib.archive_read_set_options(archive, "read_concatenated_archives");
    }
    archive_read_callback *reader = self->is_held ? read_held : read_below;
    if (self->file != NULL)
        reader = read_file;
    if (reader != read_below)
        lib.archive_read_set_seek_callback(archive, seek);
    return lib.archive_read_open(archive, self, NULL, reader, NULL) >= ARCHIVE_WARN ||
           explain(self, NULL, why) != READ_FAILED;
}

byte_source *archive_source_new(archive_request request, failure *why) {
    if (!shared_library_load(&lib_library, request.format->name, why))
        return NULL;
    archive_source *self = calloc(1, sizeof *self);
    if (self == NULL || (self->archive = lib.archive_read_new()) == NULL) {
        free(self);
        fail_because(why, "out of memory");
        return NULL;
    }
    self->source = (byte_source){.fetch = fetch_member, .release = release, .below = request.below};
    self->kind = request.format->kind;
    self->format_name = request.format->name;
    self->file = request.file;
    self->total = request.total;
    self->held_bytes = request.held_bytes;
    self->utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    if (open_archive(self, why))
        return &self->source;
    release(&self->source);
    return NULL;
}

static const char *fault_of_zip_ending(archive_source *self) {
    byte_buffer *last = &self->held;
    if (self->file != NULL) {
        uint64_t size = self->file->size;
        self->position = size > ZIP_ENDING_BYTES ? size - ZIP_ENDING_BYTES : 0;
        const void *data;
        for (la_ssize_t got; (got = read_file(NULL, self, &data)) > 0;)
            byte_buffer_append(last, data, (size_t)got);
    }
    return zip_ending_fault((byte_range){(const uint8_t *)last->data, last->size}, self->position);
}

/* A compression around the archive has its checksum after the last member. */
static read_status check_ending(archive_source *self, failure *why) {
    const void *data;
    while (self->file == NULL && !self->is_held && read_below(NULL, self, &data) > 0) {
    }
    if (self->read_error != 0)
        return explain(self, NULL, why);
    const char *fault = self->kind == PACKING_ZIP ? fault_of_zip_ending(self) : NULL;
    return fault != NULL ? explain(self, fault, why) : READ_END;
}

/* Skips folders, links and devices. */
static int next_file(archive_source *self, struct archive_entry **entry, failure *why) {
    for (;;) {
        int result = lib.archive_read_next_header(self->archive, entry);
        if (result != ARCHIVE_OK && result != ARCHIVE_WARN)
            return result;
        if (!expansion_add(self->total, MEMBER_WEIGHT_BYTES, why))
            return ARCHIVE_FATAL;
        if (lib.archive_entry_filetype(*entry) == AE_IFREG || lib.archive_entry_size(*entry) > 0)
            return ARCHIVE_OK;
    }
}

read_status archive_next_member(byte_source *archive, const char **name, failure *why) {
    archive_source *self = (archive_source *)archive;
    locale_t usual = uselocale(self->utf8);
    struct archive_entry *entry = NULL;
    int result = next_file(self, &entry, why);
    *name = result == ARCHIVE_OK ? lib.archive_entry_pathname(entry) : NULL;
    uselocale(usual);
    if (result == ARCHIVE_EOF)
        return check_ending(self, why);
    if (result != ARCHIVE_OK)
        return self->total->is_exceeded && why->code == FAILURE_RESOURCE_EXHAUSTED
                   ? READ_FAILED
                   : explain(self, NULL, why);
    if (*name == NULL)
        *name = "(unreadable name)";
    archive->ahead.size = 0;
    archive->taken = 0;
    archive->state = READ_DATA;
    if (lib.archive_entry_is_encrypted(entry)) {
        fail_because(&archive->why, "the member is encrypted; unpack it with its password first");
        archive->state = READ_FAILED;
    }
    return READ_DATA;
}
