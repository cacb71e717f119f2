/* One line on standard error for each event. Never pass scanned bytes, patterns or tokens.
 *
 *   log_info("set changed", LOG_TEXT("name", name), LOG_NUMBER("version", version)); */
#ifndef SERVER_BASE_LOG_H
#define SERVER_BASE_LOG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum log_level {
    LOG_DEBUG,
    LOG_INFO,
    LOG_WARNING,
    LOG_ERROR
} log_level;

typedef enum log_format {
    LOG_FORMAT_TEXT,
    LOG_FORMAT_JSON
} log_format;

typedef struct log_field {
    const char *key;
    const char *text; /* NULL for a number */
    uint64_t number;
} log_field;

#define LOG_TEXT(name, value) ((log_field){.key = (name), .text = (value)})
#define LOG_NUMBER(name, value) ((log_field){.key = (name), .number = (uint64_t)(value)})

/* Call it before starting threads. */
void log_configure(log_level level, log_format format);

bool log_enabled(log_level level);

/* `fields` ends with one that has no key. */
void log_write(log_level level, const char *message, const log_field *fields);

#define LOG_EVENT(level, message, ...) log_write(level, message, (const log_field[]){__VA_ARGS__})
#define log_debug(...) LOG_EVENT(LOG_DEBUG, __VA_ARGS__, {0})
#define log_info(...) LOG_EVENT(LOG_INFO, __VA_ARGS__, {0})
#define log_warning(...) LOG_EVENT(LOG_WARNING, __VA_ARGS__, {0})
#define log_error(...) LOG_EVENT(LOG_ERROR, __VA_ARGS__, {0})

#endif
