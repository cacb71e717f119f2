#include "service/descriptors.h"

#include "codec/reader.h"

#include <stdio.h>
#include <string.h>

/* From descriptor.proto. Everything that has a name has it in field 1. */
enum {
    SET_FILE = 1,
    NAME = 1,
    FILE_PACKAGE = 2,
    FILE_SERVICE = 6
};

typedef enum scope {
    LEAF,
    IN_FILE,
    IN_MESSAGE,
    IN_ENUM_OR_SERVICE
} scope;

/* Which fields of a scope declare a name, and what scope each of those opens. */
static const struct declaration {
    scope parent;
    uint32_t number;
    scope child;
} declarations[] = {{IN_FILE, 4, IN_MESSAGE},
                    {IN_FILE, 5, IN_ENUM_OR_SERVICE},
                    {IN_FILE, FILE_SERVICE, IN_ENUM_OR_SERVICE},
                    {IN_MESSAGE, 2, LEAF},
                    {IN_MESSAGE, 3, IN_MESSAGE},
                    {IN_MESSAGE, 4, IN_ENUM_OR_SERVICE},
                    {IN_ENUM_OR_SERVICE, 2, LEAF}};

/* Moves on to the next field with this number. */
static bool next_of(rope *message, uint32_t number, rope *content) {
    failure impossible = {0};
    for (field next; message->size > 0 && field_read(message, &next, &impossible);) {
        if (next.number == number) {
            *content = next.bytes;
            return true;
        }
    }
    return false;
}

static piece text_of(rope message, uint32_t number) {
    rope content = rope_of_bytes("", 0);
    next_of(&message, number, &content);
    return rope_peek(&content);
}

/* What follows `prefix` in `text`, or NULL if it does not begin so. */
static const char *after(const char *text, piece prefix) {
    return strncmp(text, (const char *)prefix.data, prefix.size) == 0 ? text + prefix.size : NULL;
}

/* `rest` is what the symbol has after the name of `parent`. */
static bool declares(rope parent, scope kind, const char *rest) {
    if (!rest || *rest != '.')
        return rest && !*rest && kind != IN_FILE;
    for (size_t index = 0; index < sizeof declarations / sizeof *declarations; index++) {
        const struct declaration *each = &declarations[index];
        for (rope unread = parent, child;
             each->parent == kind && next_of(&unread, each->number, &child);)
            if (declares(child, each->child, after(rest + 1, text_of(child, NAME))))
                return true;
    }
    return false;
}

static rope all_files(void) {
    return rope_of_bytes(embedded_descriptors_bin.data, embedded_descriptors_bin.size);
}

piece descriptor_by_file_name(const char *name) {
    for (rope files = all_files(), file; next_of(&files, SET_FILE, &file);) {
        const char *rest = after(name, text_of(file, NAME));
        if (rest && !*rest)
            return rope_peek(&file);
    }
    return (piece){NULL, 0};
}

piece descriptor_by_symbol(const char *symbol) {
    for (rope files = all_files(), file; next_of(&files, SET_FILE, &file);)
        if (declares(file, IN_FILE, after(symbol, text_of(file, FILE_PACKAGE))))
            return rope_peek(&file);
    return (piece){NULL, 0};
}

void descriptors_each_service(void (*visit)(void *context, const char *name), void *context) {
    for (rope files = all_files(), file; next_of(&files, SET_FILE, &file);) {
        piece package = text_of(file, FILE_PACKAGE);
        for (rope service; next_of(&file, FILE_SERVICE, &service);) {
            piece name = text_of(service, NAME);
            char full_name[256];
            snprintf(full_name, sizeof full_name, "%.*s.%.*s", (int)package.size,
                     (const char *)package.data, (int)name.size, (const char *)name.data);
            visit(context, full_name);
        }
    }
}
