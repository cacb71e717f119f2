/* Seeded random lists, written in every format, line end and marked encoding. */
#include "examples.h"

#include <iconv.h>
#include <stdlib.h>

enum {
    ROUNDS = 300,
    COLUMNS = 6,
    LONG_LIST = 8000
};

typedef enum kind {
    KIND_PLAIN,
    KIND_HEX,
    KIND_TABLE,
    KIND_JSON
} kind;

/* Writes a random list in a random style, and the description that reading it must give. */
typedef struct writer {
    unsigned short seed[3];
    kind kind;
    char delimiter;
    const char *line_end;
    size_t first_column;
    byte_buffer file;
    byte_buffer expected;
} writer;

static const char *const headings[COLUMNS] = {"Pattern", "label",    "TAGS",
                                              "case",    "boundary", "replacement"};
static const char *const cases[] = {"exact", "ascii", "unicode"};
static const char *const boundaries[] = {"none", "word", "line"};
static const char *const tags[] = {"pii", "two words", "é"};

static size_t below(writer *out, size_t limit) {
    return (size_t)nrand48(out->seed) % limit;
}

static void append_random_text(writer *out, byte_buffer *text) {
    static const char *const pieces[] = {"a",  "words", "é", "😀",  "\"", ",", ";",
                                         "\t", " ",     "#", "\\", "|",  "\n"};
    for (size_t left = 1 + below(out, 6); left > 0; left--)
        byte_buffer_append_string(text,
                                  pieces[below(out, COUNT(pieces) - (out->kind == KIND_PLAIN))]);
}

static void write_cell(writer *out, const char *text) {
    bool quoted = strpbrk(text, "\",;\t\n ") || below(out, 2);
    byte_buffer_append(&out->file, "\"", quoted);
    for (; *text; text++)
        if (*text == '\n')
            byte_buffer_append_string(&out->file, out->line_end);
        else
            byte_buffer_append(&out->file, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    byte_buffer_append(&out->file, "\"", quoted);
}

static void write_record(writer *out, const char *const values[COLUMNS]) {
    for (size_t at = 0; at < COLUMNS; at++) {
        size_t column = (out->first_column + at) % COLUMNS;
        if (out->kind == KIND_TABLE) {
            byte_buffer_append(&out->file, &out->delimiter, at > 0);
            write_cell(out, values[column]);
        } else {
            byte_buffer_append_char(&out->file, at ? ',' : '{');
            text_append_json(&out->file, headings[column], strlen(headings[column]));
            byte_buffer_append_char(&out->file, ':');
            text_append_json(&out->file, values[column], strlen(values[column]));
        }
    }
    byte_buffer_append(&out->file, "}", out->kind == KIND_JSON);
}

static void write_line(writer *out, const trawl_pattern *pattern) {
    if (out->kind == KIND_PLAIN)
        byte_buffer_append(&out->file, pattern->literal, pattern->literal_size);
    else if (out->kind == KIND_HEX)
        byte_buffer_append_hex(&out->file, pattern->literal, pattern->literal_size);
    else
        write_record(out, (const char *[]){pattern->literal, pattern->label, pattern->tags[0],
                                           cases[pattern->case_mode], boundaries[pattern->boundary],
                                           pattern->replacement});
    byte_buffer_append_string(&out->file, out->line_end);
}

/* The number makes each pattern distinct; some are then written twice. */
static void write_pattern(writer *out, size_t number) {
    byte_buffer literal = {0};
    byte_buffer note = {0};
    append_random_text(out, &literal);
    byte_buffer_append_number(&literal, number);
    append_random_text(out, &literal);
    append_random_text(out, &note);
    trawl_pattern pattern = {.literal_size = literal.size, .literal = byte_buffer_string(&literal)};
    pattern.tags = &tags[below(out, COUNT(tags))];
    if (out->kind == KIND_TABLE || out->kind == KIND_JSON) {
        pattern.replacement = pattern.label = byte_buffer_string(&note);
        pattern.replacement_size = note.size;
        pattern.tag_count = 1;
        pattern.case_mode = below(out, COUNT(cases));
        pattern.boundary = below(out, COUNT(boundaries));
    }
    describe_pattern(&out->expected, &pattern);
    do {
        write_line(out, &pattern);
        if (!below(out, 8))
            byte_buffer_append_string(&out->file, out->line_end);
    } while (!below(out, 4));
    byte_buffer_free(&literal);
    byte_buffer_free(&note);
}

static void encode(byte_buffer *file, const char *encoding) {
    byte_buffer encoded = {0};
    size_t room = 4 * file->size;
    assert_true(byte_buffer_reserve(&encoded, room));
    char *from = file->data;
    char *to = encoded.data;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, &from, &file->size, &to, &room), 0);
    iconv_close(converter);
    encoded.size = (size_t)(to - encoded.data);
    byte_buffer_free(file);
    *file = encoded;
}

static void check_round(kind chosen, unsigned short round) {
    static const char *const names[] = {"list", "list.hex", "list.csv", "list.jsonl"};
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", NULL};
    writer out = {.seed = {1, round, chosen}, .kind = chosen};
    const char *encoding = encodings[round % COUNT(encodings)];
    out.delimiter = ",;\t"[below(&out, 3)];
    out.line_end = line_ends[below(&out, COUNT(line_ends))];
    out.first_column = below(&out, COLUMNS);
    byte_buffer_append_string(&out.file, encoding ? "\ufeff" : "");
    if (chosen == KIND_TABLE) {
        byte_buffer_append_string(&out.file, below(&out, 2) ? "A title, of sorts\n" : "");
        write_record(&out, headings);
        byte_buffer_append_string(&out.file, out.line_end);
    }
    for (size_t left = round < COUNT(encodings) ? LONG_LIST : 1 + below(&out, 50); left > 0; left--)
        write_pattern(&out, left);
    out.file.size -= below(&out, 2) * strlen(out.line_end);
    if (encoding)
        encode(&out.file, encoding);
    check_example(names[chosen], &(example){out.file.data,
                                            out.file.size,
                                            byte_buffer_string(&out.expected),
                                            SILENT,
                                            {.hex = chosen == KIND_HEX, .literal = true}});
    byte_buffer_free(&out.file);
    byte_buffer_free(&out.expected);
}

static void what_is_written_is_read_back(void **state) {
    (void)state;
    for (kind chosen = KIND_PLAIN; chosen <= KIND_JSON; chosen++)
        for (unsigned round = 0; round < ROUNDS; round++)
            check_round(chosen, round);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_written_is_read_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
