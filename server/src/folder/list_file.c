#include "folder/list_file.h"

#include "base/files.h"
#include "sets/list_limits.h"

#include <common/text.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

/* A crash, or a writer that reserves its space first, leaves zeros at the end of a file or in whole
 * sectors. Text in UTF-32 and the trailers of compressed files end in fewer. */
enum {
    ZEROS_AT_AN_END = 8,
    ZEROS_ANYWHERE = 512
};

typedef struct flags_name {
    char text[NAME_MAX + sizeof FLAGS_ENDING];
} flags_name;

static flags_name flags_name_of(const list_file *self) {
    flags_name name;
    snprintf(name.text, sizeof name.text, "%s" FLAGS_ENDING, self->file_name);
    return name;
}

static const char *next_exception_file(const list_file *self, const char *previous) {
    const byte_buffer *names = &self->exception_files;
    size_t at = previous ? (size_t)(previous - names->data) + strlen(previous) + 1 : 0;
    return at < names->size ? names->data + at : NULL;
}

void list_file_free(list_file *self, list_folder *folder) {
    writers_forget(&folder->writers, self->file_name);
    writers_forget(&folder->writers, flags_name_of(self).text);
    byte_buffer_free(&self->exception_files);
}

/* ---- Looking ---- */

static uint64_t add_stamp(uint64_t stamp, const list_folder *folder, const char *name) {
    char path[PATH_MAX];
    failure ignored = {0};
    uint64_t more =
        file_join(path, folder->settings->sets_dir, name, &ignored) ? file_stamp(path) : 0;
    return XXH64(&more, sizeof more, stamp);
}

uint64_t list_file_stamp(const list_file *self, const list_folder *folder) {
    uint64_t stamp = add_stamp(0, folder, self->file_name);
    stamp = add_stamp(stamp, folder, flags_name_of(self).text);
    for (const char *name = NULL; (name = next_exception_file(self, name));)
        stamp = add_stamp(stamp, folder, name);
    return stamp | 1;
}

static bool fail_for_now(int problem, const char *action, const char *path, failure *why) {
    failure cause = {0};
    failure_set_system(&cause, problem, action, path);
    return fail(why, UNAVAILABLE, "%s", cause.message);
}

bool list_file_check_kind(const char *file_name, const list_folder *folder, failure *why) {
    char path[PATH_MAX];
    struct stat status;
    if (!file_join(path, folder->settings->sets_dir, file_name, why))
        return false;
    if (stat(path, &status) != 0)
        return fail_for_now(errno, "examine", path, why);
    return S_ISREG(status.st_mode) ||
           fail(why, NOT_FOUND, "'%s' is not a regular file", text_show(file_name).text);
}

/* ---- Reading the bytes ---- */

typedef struct file_reader {
    list_folder *folder;
    uint64_t digest;
    failure unfinished; /* names a file that a writer has open */
} file_reader;

static bool read_bytes(file_reader *self, const char *name, byte_buffer *bytes, failure *why) {
    char path[PATH_MAX];
    const config *settings = self->folder->settings;
    if (!list_file_check_kind(name, self->folder, why) ||
        !file_join(path, settings->sets_dir, name, why))
        return false;
    writers_follow(&self->folder->writers, name);
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    if (descriptor < 0)
        return fail_for_now(errno, "read", path, why);
    if (writers_have_open(&self->folder->writers, name, descriptor))
        (void)fail(&self->unfinished, UNAVAILABLE, "a program still has '%s' open for writing",
                   text_show(name).text);
    struct stat status;
    bool is_too_large =
        fstat(descriptor, &status) == 0 && (uint64_t)status.st_size > settings->limits.set_memory;
    int problem = is_too_large
                      ? EFBIG
                      : byte_buffer_append_file(bytes, descriptor, settings->limits.set_memory);
    close(descriptor);
    if (problem == EFBIG)
        return fail(why, RESOURCE_EXHAUSTED,
                    "'%s' is larger than the limit of %" PRIu64 " bytes (--max-set-memory)",
                    text_show(name).text, settings->limits.set_memory);
    self->digest = XXH3_64bits_withSeed(byte_buffer_string(bytes), bytes->size, self->digest);
    return problem == 0 || fail_for_now(problem, "read", path, why);
}

/* Only a file that is surely absent means "no flags". */
static bool read_flags(list_file *self, file_reader *reader, list_flags *flags, failure *why) {
    flags_name name = flags_name_of(self);
    char path[PATH_MAX];
    struct stat status;
    if (!file_join(path, reader->folder->settings->sets_dir, name.text, why))
        return false;
    if (lstat(path, &status) != 0 && (errno == ENOENT || errno == ENAMETOOLONG))
        return true;
    byte_buffer text = {0};
    bool sound = read_bytes(reader, name.text, &text, why);
    if (sound && !(sound = list_flags_parse(flags, byte_buffer_string(&text), text.size, why)))
        failure_prefix(why, "%s: ", text_show(name.text).text);
    byte_buffer_free(&text);
    return sound;
}

/* The list's own file comes first in `contents`, and then its files of exceptions. */
static bool read_contents(list_file *self, file_reader *reader, const list_flags *flags,
                          byte_buffer *contents, failure *why) {
    byte_buffer_free(&self->exception_files);
    for (size_t index = 0; index < flags->exception_files.count; index++) {
        const char *name = flags->exception_files.items[index];
        if (*name == '/' || strlen(name) > NAME_MAX)
            return fail(why, INVALID_ARGUMENT,
                        "--except-file is '%s', but it must be relative to the sets folder, and "
                        "have at most %d bytes",
                        text_show(name).text, NAME_MAX);
        byte_buffer_append(&self->exception_files, name, strlen(name) + 1);
    }
    bool sound = (!self->exception_files.failed || fail_memory(why)) &&
                 read_bytes(reader, self->file_name, contents++, why);
    for (const char *name = NULL; sound && (name = next_exception_file(self, name));)
        sound = read_bytes(reader, name, contents++, why);
    return sound;
}

/* ---- Reading the patterns ---- */

static bool check_not_zeroed(const char *name, const byte_buffer *file, failure *why) {
    static const char zeros[ZEROS_ANYWHERE];
    size_t edge = file->size < ZEROS_AT_AN_END ? file->size : ZEROS_AT_AN_END;
    bool has_checksum =
        edge == TRAWL_FILE_MAGIC_BYTES && !memcmp(file->data, TRAWL_FILE_MAGIC, edge);
    if (edge == 0 || has_checksum)
        return true;
    bool is_zeroed = memcmp(file->data, zeros, edge) == 0 ||
                     memcmp(file->data + file->size - edge, zeros, edge) == 0 ||
                     memmem(file->data, file->size, zeros, sizeof zeros);
    return !is_zeroed ||
           fail(why, INVALID_ARGUMENT,
                "'%s' has a run of zero bytes, as a crash or an unfinished copy leaves; use "
                "--literal if they are meant",
                text_show(name).text);
}

static void log_doubt(void *context, const char *message) {
    (void)context;
    log_warning("a pattern file may not mean what it says", LOG_TEXT("detail", message),
                LOG_TEXT("hint", FLAG_HINT));
}

static bool add_file(pattern_reader *reader, const list_flags *flags, const char *name,
                     byte_buffer *file, failure *why) {
    bool added = (flags->reading.literal || check_not_zeroed(name, file, why)) &&
                 pattern_reader_add_bytes(reader, name, file->data, file->size);
    byte_buffer_free(file);
    return added;
}

static trawl_list *parse(const list_file *self, const list_folder *folder, const list_flags *flags,
                         byte_buffer *contents, failure *why) {
    pattern_options options = flags->reading;
    options.max_patterns = folder->settings->limits.patterns;
    options.max_bytes = folder->settings->limits.set_memory;
    options.cancel = folder->cancel.is_cancelled;
    options.cancel_context = folder->cancel.context;
    options.hide_text = true;
    options.warn = log_doubt;
    failure error = {0};
    pattern_reader *reader = pattern_reader_new(&options, &error);
    bool sound = reader && add_file(reader, flags, self->file_name, contents++, why);
    if (sound)
        pattern_reader_begin_exceptions(reader);
    for (size_t index = 0; sound && index < flags->exceptions.count; index++)
        sound = pattern_reader_add_argument(reader, flags->exceptions.items[index]);
    for (const char *name = NULL; sound && (name = next_exception_file(self, name));)
        sound = add_file(reader, flags, name, contents++, why);
    if (sound)
        return pattern_reader_finish(reader);
    pattern_reader_free(reader);
    if (error.code == FAILURE_RESOURCE_EXHAUSTED)
        (void)fail(why, RESOURCE_EXHAUSTED, "%s (see --max-patterns and --max-set-memory)",
                   error.message);
    (void)fail(why, INVALID_ARGUMENT, "%s", error.message);
    return NULL;
}

static size_t count_without_exceptions(const trawl_list *list) {
    size_t count = 0;
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    for (size_t index = 0; trawl_list_get(list, index, &pattern, NULL) == TRAWL_OK; index++)
        count += !pattern.exception;
    return count;
}

static bool check_version(const list_file *self, const list_folder *folder, const list_flags *flags,
                          list_version *version, failure *why) {
    if (!check_list(&folder->settings->limits, version->list, why))
        return false;
    size_t count = version->pattern_count = count_without_exceptions(version->list);
    if (count == 0)
        return flags->allow_empty || fail(why, INVALID_ARGUMENT,
                                          "it has no patterns; use --allow-empty if that is meant");
    uint64_t most_percent = folder->settings->sets_max_shrink;
    uint64_t lost = count < self->pattern_count ? self->pattern_count - count : 0;
    return flags->allow_shrink || 100 * lost <= most_percent * self->pattern_count ||
           fail(why, INVALID_ARGUMENT,
                "it has shrunk from %zu patterns to %zu, but the limit is %" PRIu64
                "%% (--sets-max-shrink); use --allow-shrink if that is meant",
                self->pattern_count, count, most_percent);
}

bool list_file_read(list_file *self, list_folder *folder, list_version *result, failure *why) {
    *result = (list_version){.pattern_count = self->pattern_count};
    file_reader reader = {.folder = folder};
    list_flags flags = list_flags_default(folder->settings);
    byte_buffer *contents = NULL;
    bool sound = read_flags(self, &reader, &flags, why) &&
                 ((contents = calloc(1 + flags.exception_files.count, sizeof *contents)) ||
                  fail_memory(why)) &&
                 read_contents(self, &reader, &flags, contents, why);
    result->digest = reader.digest;
    /* Bytes that are served already need no more work, whoever has the file open. */
    bool is_new = !sound || result->digest != self->digest;
    if (is_new && reader.unfinished.code != FAILURE_NONE) {
        *why = reader.unfinished;
        sound = false;
    }
    if (is_new && sound) {
        result->list = parse(self, folder, &flags, contents, why);
        sound = result->list && check_version(self, folder, &flags, result, why);
    }
    for (size_t index = 0; contents && index <= flags.exception_files.count; index++)
        byte_buffer_free(&contents[index]);
    free(contents);
    list_flags_free(&flags);
    return sound;
}
