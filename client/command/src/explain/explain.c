/* trawl explain */
#include "explain/explain.h"

#include "classic/emit.h"
#include "common/pattern_flags.h"
#include "common/text.h"
#include "explain/studies.h"
#include "explain/writers.h"
#include "input/reader.h"
#include "patterns/pattern_arguments.h"

enum {
    SAMPLE_MEBIBYTES = 128,
    READ_BYTES = 1 << 16,
    DEFAULT_TOP = 10,
    DEFAULT_STEPS = 100,
    DEFAULT_JSON_STEPS = 100000
};

typedef struct explain_arguments {
    pattern_arguments patterns;
    algorithm_choice choice;
    string_list operands;
    const char *text;
    input_settings reading;
    uint32_t decode;
    bool json;
    bool dot;
    uint64_t top;
    uint64_t max_steps;
} explain_arguments;

#define FIELD(name) OPTION_FIELD(explain_arguments, name)

static const char about[] =
    "Say why a list is slow, and why a pattern did not match. For any list: the\n"
    "strategy that the engine chooses, its size, and the patterns that hurt. With a\n"
    "sample, which is FILE or --text: the engine's work, the costliest patterns, and\n"
    "for each that did not match, the option that would make it. For one pattern: its\n"
    "Knuth-Morris-Pratt tables, a classic matcher's steps through the sample, and the\n"
    "longest prefix that occurs.\n"
    "\n"
    "The exit status is 0 whether or not anything matched, and 2 on an error.\n";

static const char examples[] = "trawl explain -f rules.csv requests.log\n"
                               "trawl explain -w -e cat --text 'Cats and dogs'\n"
                               "trawl explain -e abac --text abababac --algorithm mp\n"
                               "trawl explain -e he -e she -e hers --dot | dot -Tsvg > he.svg\n";

static const option_spec sample_specs[] = {
    {"text", 0, "STRING", "the sample, in place of a file", option_text, FIELD(text)},
    {"decode", 0, "json,url,html,ansi", "search the sample as if these escapes were decoded",
     option_decodings, FIELD(decode)},
    {0}};

static const option_spec output_specs[] = {
    {"json", 0, NULL, "print one JSON object", option_flag, FIELD(json)},
    {"dot", 0, NULL, "print only the automaton, for Graphviz", option_flag, FIELD(dot)},
    {"top", 0, "N", "name up to N patterns of each kind; default 10", option_count, FIELD(top)},
    {"max-steps", 0, "N", "show up to N comparisons; default 100, or 100000 with --json",
     option_count, FIELD(max_steps)},
    {0}};

static bool is_standard(const char *path, const void *context) {
    (void)context;
    return path_is_standard(path);
}

static bool check(const explain_arguments *given) {
    size_t samples = given->operands.count + (given->text != NULL);
    if (samples > 1)
        return complain("explain takes one sample, a file or --text, and there are %zu", samples);
    if (given->dot && (given->json || samples > 0))
        return complain("--dot cannot be combined with %s", given->json ? "--json" : "a sample");
    if (given->decode != 0 && (given->dot || given->choice.is_given))
        return complain("%s cannot be combined with --decode",
                        given->dot ? "--dot" : "--algorithm");
    failure why;
    if (!input_settings_check(&given->reading, &why))
        return complain("%s", why.message);
    if (given->operands.count > 0 && path_is_standard(given->operands.items[0]) &&
        pattern_arguments_count_files(&given->patterns, is_standard, NULL) > 0)
        return complain("standard input cannot hold both the patterns (-f -) and the sample");
    return true;
}

#define SAMPLE_BYTES ((size_t)SAMPLE_MEBIBYTES << 20)

static bool read_text(input_reader *reader, byte_buffer *text) {
    read_status status = READ_IDLE;
    while (status != READ_END && text->size <= SAMPLE_BYTES) {
        if (!byte_buffer_reserve(text, READ_BYTES))
            return fail_because(&reader->why, "out of memory");
        size_t size = 0;
        status = reader_read(reader, text->data + text->size, READ_BYTES, READ_WAIT_FOREVER, &size);
        if (status == READ_FAILED)
            return false;
        text->size += size;
    }
    return true;
}

/* The members of an archive make one sample, with a line end between them. */
static bool read_sample(input_reader *reader, const char *path, findings *found) {
    byte_buffer *text = &found->text;
    read_status status;
    while (text->size <= SAMPLE_BYTES &&
           (status = reader_next(reader, READ_WAIT_FOREVER)) != READ_END) {
        byte_buffer_append(text, "\n", text->size > 0);
        shown_text member = text_show(reader_member(reader));
        if (status != READ_DATA || !read_text(reader, text))
            return complain("%s%s: %s", text_show(path).text, member.text, reader->why.message);
        const char *warning = reader_warning(reader);
        if (warning != NULL)
            complain("warning: %s%s: %s", text_show(path).text, member.text, warning);
    }
    found->sample_is_cut = text->size > SAMPLE_BYTES;
    if (found->sample_is_cut) {
        text->size = SAMPLE_BYTES;
        complain("warning: only the first %d MiB of the sample are used", SAMPLE_MEBIBYTES);
    }
    return byte_buffer_reserve(text, 0) || complain("out of memory");
}

static bool take_sample(explain_arguments *given, findings *found) {
    found->has_sample = given->text != NULL || given->operands.count > 0;
    if (given->operands.count == 0) {
        byte_buffer_append_string(&found->text, given->text != NULL ? given->text : "");
        return byte_buffer_reserve(&found->text, 0) || complain("out of memory");
    }
    const char *path = given->operands.items[0];
    input_entry input = {.path = path, .is_standard = path_is_standard(path)};
    input_reader reader;
    given->reading.list = found->list;
    if (!reader_start(&reader, &input, &given->reading))
        return complain("%s: %s", text_show(path).text, reader.why.message);
    bool ok = read_sample(&reader, path, found);
    reader_close(&reader);
    return ok;
}

static bool run_studies(findings *found) {
    trawl_error error;
    if (found->runs_algorithm &&
        (found->classic = classic_set_new(found->list, found->algorithm, &error)) == NULL)
        return complain("%s", error.message);
    if (trawl_compile(found->list, NULL, &found->set.compiled, &error) != TRAWL_OK)
        return complain("%s", error.message);
    bool ok = !found->repeats.failed && study_set(found);
    if (found->has_sample)
        ok = ok && study_sample(found) && study_misses(found);
    if (found->has_sample && found->runs_algorithm)
        ok = ok && study_matchers(found);
    if (findings_have_tables(found))
        ok = ok && study_single(found);
    return ok || complain("out of memory");
}

static bool explain(explain_arguments *given, findings *found) {
    trawl_error error;
    if (given->dot)
        return classic_draw(found->list, stdout, &error) || complain("%s", error.message);
    size_t count = trawl_list_count(found->list);
    found->top = given->top < count ? given->top : count;
    found->max_steps = given->max_steps > 0 ? given->max_steps
                       : given->json        ? DEFAULT_JSON_STEPS
                                            : DEFAULT_STEPS;
    found->decode = given->decode;
    found->runs_algorithm = given->choice.is_given || (count == 1 && given->decode == 0 &&
                                                       classic_supports(found->list, &error));
    found->algorithm = given->choice.is_given ? given->choice.algorithm
                       : count == 1           ? CLASSIC_KMP
                                              : CLASSIC_AC_MEMO;
    if (!take_sample(given, found) || !run_studies(found))
        return false;
    if (given->json)
        return write_json(found) || complain("out of memory");
    write_for_people(found);
    return true;
}

static void note_repeat(void *repeats, size_t index) {
    byte_buffer_append(repeats, &index, sizeof index);
}

int explain_main(int argc, char **argv) {
    findings found = {0};
    explain_arguments given = {
        .patterns.options = {.on_repeat = note_repeat, .repeat_context = &found.repeats},
        .top = DEFAULT_TOP};
    const option_group groups[] = {PATTERN_OPTION_GROUPS(&given.patterns),
                                   {"Sample", sample_specs, &given},
                                   {"Sample", input_reading_specs, &given.reading},
                                   algorithm_option_group(&given.choice),
                                   {"Output", output_specs, &given},
                                   pattern_file_option_group(&given.patterns),
                                   {0}};
    const command_syntax syntax = {"explain", "PATTERNS [OPTIONS] [FILE|-]", about, examples,
                                   .groups = groups};
    int status = EXIT_TROUBLE;
    if (options_parse(&syntax, argc, argv, &given.operands, &status)) {
        trawl_list *list = check(&given) ? pattern_arguments_read(&given.patterns) : NULL;
        found.list = list;
        status = list != NULL && explain(&given, &found) ? EXIT_OK : EXIT_TROUBLE;
        findings_free(&found);
        trawl_list_free(list);
    }
    string_list_free(&given.operands);
    pattern_arguments_free(&given.patterns);
    return status;
}
