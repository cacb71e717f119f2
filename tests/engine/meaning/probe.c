/* Lets the tests in Python ask the library, as it was built, sanitizers and all. Each line of input
 * is a letter, numbers, and bytes in hexadecimal after a colon:
 *
 *   p CASE BOUNDARY ENCODINGS EXCEPTION TAG :LITERAL   adds a pattern; TAG is 0 for none
 *   c CONFIGURATION                                    compiles those added; 0 is the defaults
 *   t MOST_SPLITS :TEXT                                sets the text
 *   s MODE UNIT DECODE TAG                             scans it
 *   r ACTION MASKING DECODE TAG :REPLACEMENT           rewrites it
 *
 * The last two print a line: six numbers for each match, or the output in hexadecimal. Each is
 * tried at every cut, and any failure ends the program. */
#include "support/configurations.h"
#include "support/cuts.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const tag_names[] = {NULL, "1", "2", "3"};

typedef struct command {
    char letter;
    size_t numbers[5];
    buffer bytes;
} command;

typedef struct probe {
    trawl_list *list;
    buffer text;
    dice chance;
    cutting job;
} probe;

static trawl_error error;

static void require(trawl_status status) {
    if (status != TRAWL_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(EXIT_FAILURE);
    }
}

static command parse(char *line) {
    command parsed = {.letter = *line++};
    for (size_t at = 0; at < COUNT_OF(parsed.numbers); at++)
        parsed.numbers[at] = strtoul(line, &line, 10);
    const char *hex = strchr(line, ':');
    for (size_t at = 1; hex && hex[at] != '\n'; at += 2) {
        uint8_t byte = (uint8_t)strtoul((char[]){hex[at], hex[at + 1], 0}, NULL, 16);
        buffer_put(&parsed.bytes, &byte, 1);
    }
    return parsed;
}

static view view_of(const buffer *bytes) {
    return (view){bytes->size ? bytes->data : (const void *)"", bytes->size};
}

static void add_pattern(probe *state, const command *given) {
    const size_t *numbers = given->numbers;
    const trawl_pattern pattern = {.struct_size = sizeof pattern,
                                   .literal = given->bytes.data,
                                   .literal_size = given->bytes.size,
                                   .case_mode = (trawl_case)numbers[0],
                                   .boundary = (trawl_boundary)numbers[1],
                                   .encodings = (uint32_t)numbers[2],
                                   .exception = (uint32_t)numbers[3],
                                   .tags = &tag_names[numbers[4]],
                                   .tag_count = numbers[4] != 0};
    require(trawl_list_add(state->list, &pattern, &error));
}

static void compile(probe *state, size_t choice) {
    const trawl_compile_options options = configuration(choice % configuration_count());
    cutting_close(&state->job);
    require(trawl_compile(state->list, choice ? &options : NULL, &state->job.set, &error));
    require(trawl_scanner_new(state->job.set, &state->job.scanner, &error));
    trawl_list_free(state->list);
    require(trawl_list_new(&state->list, &error));
}

static request request_of(const command *given) {
    const size_t *numbers = given->numbers;
    const char *const *tags = &tag_names[numbers[3]];
    const view replacement = view_of(&given->bytes);
    return (request){.rewrites = given->letter == 'r',
                     .scan = {.mode = (trawl_mode)numbers[0],
                              .unit = (trawl_unit)numbers[1],
                              .decode = numbers[2],
                              .tags = tags,
                              .tag_count = *tags != NULL},
                     .rewrite = {.action = (trawl_action)numbers[0],
                                 .masking = (trawl_masking)numbers[1],
                                 .decode = numbers[2],
                                 .tags = tags,
                                 .tag_count = *tags != NULL,
                                 .replacement = replacement.data,
                                 .replacement_size = replacement.size}};
}

static void print_answer(const probe *state, request asked) {
    buffer answer = {0};
    if (!answer_at_every_cut(&state->job, asked, &answer))
        exit(EXIT_FAILURE);
    for (size_t at = 0; asked.rewrites && at < answer.size; at++)
        printf("%02x", answer.data[at]);
    for (size_t at = 0; !asked.rewrites && at < answer.size; at += sizeof(full_match)) {
        full_match match;
        memcpy(&match, answer.data + at, sizeof match);
        printf("%" PRIu64 " %" PRIu64 " %" PRIu32 " %" PRIu32 " %" PRIu64 " %" PRIu64 " ",
               match.start, match.end, match.pattern, match.encoding, match.span.start,
               match.span.end);
    }
    putchar('\n');
    fflush(stdout);
    buffer_free(&answer);
}

static void obey(probe *state, const command *given) {
    if (given->letter == 'p') {
        add_pattern(state, given);
    } else if (given->letter == 'c') {
        compile(state, given->numbers[0]);
    } else if (given->letter == 't') {
        state->text.size = 0;
        buffer_put(&state->text, given->bytes.data, given->bytes.size);
        state->job.text = view_of(&state->text);
        state->job.most_splits = given->numbers[0];
        state->chance = (dice){.state = state->text.size};
    } else {
        print_answer(state, request_of(given));
    }
}

int main(void) {
    static probe state = {.job.chance = &state.chance};
    require(trawl_list_new(&state.list, &error));
    char *line = NULL;
    for (size_t capacity = 0; getline(&line, &capacity, stdin) > 0;) {
        command given = parse(line);
        obey(&state, &given);
        buffer_free(&given.bytes);
    }
    free(line);
    cutting_close(&state.job);
    trawl_list_free(state.list);
    buffer_free(&state.text);
    return EXIT_SUCCESS;
}
