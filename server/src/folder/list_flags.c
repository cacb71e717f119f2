#include "folder/list_flags.h"

#include <ctype.h>

#define FIELD(member) OPTION_FIELD(list_flags, member)

static const option_spec folder_specs[] = {
    {"except", 0, "TEXT", NULL, option_texts, FIELD(exceptions)},
    {"except-file", 0, "FILE", NULL, option_texts, FIELD(exception_files)},
    {"allow-empty", 0, NULL, NULL, option_flag, FIELD(allow_empty)},
    {"allow-shrink", 0, NULL, NULL, option_flag, FIELD(allow_shrink)},
    {0}};

list_flags list_flags_default(const config *settings) {
    return (list_flags){.reading = {.case_mode = settings->sets_case,
                                    .boundary = settings->sets_boundary,
                                    .comments = settings->sets_comments,
                                    .trim = settings->sets_trim}};
}

/* Appends each word, and a NUL, to `words`. */
static bool split_words(const char *text, const char *end, byte_buffer *words, failure *why) {
    while (text < end) {
        if (*text == '#') {
            const char *line_end = memchr(text, '\n', (size_t)(end - text));
            text = line_end ? line_end : end;
            continue;
        }
        if (isspace((unsigned char)*text)) {
            text++;
            continue;
        }
        char quote = 0;
        for (; text < end && (quote || !isspace((unsigned char)*text)); text++)
            if (*text == quote)
                quote = 0;
            else if (!quote && (*text == '"' || *text == '\''))
                quote = *text;
            else
                byte_buffer_append_char(words, *text);
        if (quote)
            return fail(why, INVALID_ARGUMENT, "a %c is never closed", quote);
        byte_buffer_append_char(words, '\0');
    }
    return !words->failed || fail_memory(why);
}

static bool apply_words(list_flags *self, failure *why) {
    const option_group groups[] = {{"", pattern_meaning_specs, &self->reading},
                                   {"", pattern_file_specs, &self->reading},
                                   {"", folder_specs, self},
                                   {0}};
    const command_syntax syntax = {.name = "compile", .groups = groups};
    string_list arguments = {0}, operands = {0};
    bool sound = string_list_add(&arguments, syntax.name, why);
    for (size_t at = 0; sound && at < self->words.size; at += strlen(self->words.data + at) + 1)
        sound = string_list_add(&arguments, self->words.data + at, why);
    if (sound && options_read(&syntax, (int)arguments.count, (char **)arguments.items, &operands,
                              why) != OPTIONS_READ)
        sound = fail(why, INVALID_ARGUMENT, "--help says nothing about a list");
    /* The word may be part of an exception, and patterns are never logged. */
    if (sound && operands.count > 0)
        sound = fail(why, INVALID_ARGUMENT,
                     "a word is neither a flag nor its value; put quotes around a value that has "
                     "spaces");
    string_list_free(&arguments);
    string_list_free(&operands);
    return sound;
}

bool list_flags_parse(list_flags *self, const char *text, size_t size, failure *why) {
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    const char *end = text + size;
    if (memchr(text, '\0', size))
        return fail(why, INVALID_ARGUMENT, "it has NUL bytes; save it as UTF-8");
    if (size >= strlen(byte_order_mark) && !strncmp(text, byte_order_mark, strlen(byte_order_mark)))
        text += strlen(byte_order_mark);
    if (!split_words(text, end, &self->words, why))
        return false;
    if (self->words.size == 0)
        return fail(why, INVALID_ARGUMENT, "it has no flags; delete it if that is meant");
    return apply_words(self, why);
}

void list_flags_free(list_flags *self) {
    string_list_free(&self->exceptions);
    string_list_free(&self->exception_files);
    byte_buffer_free(&self->words);
}
