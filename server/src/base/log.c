#include "base/log.h"

#include <common/clock.h>

#include <common/text.h>
#include <stdio.h>

static log_level threshold = LOG_INFO;
static log_format line_format;

static const char *const level_names[] = {"debug", "info", "warning", "error"};

void log_configure(log_level level, log_format format) {
    threshold = level;
    line_format = format;
}

bool log_enabled(log_level level) {
    return level >= threshold;
}

static void format_time(char *out, size_t size) {
    struct timespec now;
    struct tm parts;
    clock_gettime(CLOCK_REALTIME, &now);
    size_t used = strftime(out, size, "%Y-%m-%dT%H:%M:%S", gmtime_r(&now.tv_sec, &parts));
    snprintf(out + used, size - used, ".%03dZ", (int)(now.tv_nsec / MILLISECOND));
}

static bool is_bare_word(const char *text) {
    for (const char *next = text; *next; next++)
        if (*next <= ' ' || *next > '~' || strchr("\"=\\", *next))
            return false;
    return *text != '\0';
}

static void append_field(byte_buffer *line, log_field field) {
    bool json = line_format == LOG_FORMAT_JSON;
    byte_buffer_append_string(line, !json ? " " : line->size ? ",\"" : "{\"");
    byte_buffer_append_string(line, field.key);
    byte_buffer_append_string(line, json ? "\":" : "=");
    if (!field.text)
        byte_buffer_append_number(line, field.number);
    else if (!json && is_bare_word(field.text))
        byte_buffer_append_string(line, field.text);
    else
        text_append_json(line, field.text, strlen(field.text));
}

void log_write(log_level level, const char *message, const log_field *fields) {
    if (!log_enabled(level))
        return;
    char time[40];
    format_time(time, sizeof time);
    byte_buffer line = {0};
    if (line_format == LOG_FORMAT_JSON) {
        append_field(&line, LOG_TEXT("time", time));
        append_field(&line, LOG_TEXT("level", level_names[level]));
        append_field(&line, LOG_TEXT("message", message));
    } else {
        const char *const words[] = {time, " ", level_names[level], " ", message};
        for (size_t index = 0; index < sizeof words / sizeof *words; index++)
            byte_buffer_append_string(&line, words[index]);
    }
    for (; fields->key; fields++)
        append_field(&line, *fields);
    byte_buffer_append_string(&line, line_format == LOG_FORMAT_JSON ? "}\n" : "\n");
    fputs(byte_buffer_string(&line), stderr);
    byte_buffer_free(&line);
}
