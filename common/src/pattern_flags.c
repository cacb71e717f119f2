#include "common/pattern_flags.h"

#include "common/names.h"

#include <string.h>

#define FIELD(member) OPTION_FIELD(pattern_options, member)

static bool add_names(const name_table *table, const option_spec *option, const char *value,
                      void *bits, failure *why) {
    uint32_t named = 0;
    if (!names_parse(table, value, strlen(value), &named, why)) {
        failure_prefix(why, "--%s: ", option->name);
        return false;
    }
    *(uint32_t *)bits |= named;
    return named || fail_argument(why, "--%s needs %s", option->name, names_offer(table).text);
}

bool option_encodings(const option_spec *option, const char *value, void *field, failure *why) {
    return add_names(&encoding_names, option, value, field, why);
}

bool option_decodings(const option_spec *option, const char *value, void *field, failure *why) {
    return add_names(&decoding_names, option, value, field, why);
}

/* These two set the value that the row has in `least`. Loose text ignores case too, so --loose
 * wins in any order. */
static bool set_case(const option_spec *option, const char *value, void *field, failure *why) {
    (void)value;
    (void)why;
    trawl_case *case_mode = field;
    if (*case_mode != TRAWL_CASE_LOOSE)
        *case_mode = (trawl_case)option->least;
    return true;
}

/* Every other boundary is stricter than a word's, so -w gives way in any order. */
static bool set_boundary(const option_spec *option, const char *value, void *field, failure *why) {
    (void)value;
    (void)why;
    trawl_boundary *boundary = field;
    if (option->least != TRAWL_BOUNDARY_WORD || *boundary == TRAWL_BOUNDARY_NONE)
        *boundary = (trawl_boundary)option->least;
    return true;
}

const option_spec pattern_meaning_specs[] = {
    {"ignore-case", 'i', NULL, "ignore case, by Unicode", set_case, FIELD(case_mode),
     .least = TRAWL_CASE_UNICODE},
    {"ascii-case", 0, NULL, "ignore the case of A to Z only", set_case, FIELD(case_mode),
     .least = TRAWL_CASE_ASCII},
    {"loose", 0, NULL, "ignore case, accents, spacing and invisible characters", set_case,
     FIELD(case_mode), .least = TRAWL_CASE_LOOSE},
    {"whole-word", 'w', NULL, "match whole words only", set_boundary, FIELD(boundary),
     .least = TRAWL_BOUNDARY_WORD},
    {"whole-line", 'x', NULL, "match whole lines only", set_boundary, FIELD(boundary),
     .least = TRAWL_BOUNDARY_LINE},
    {"domain", 0, NULL, "patterns are host names, and match their subdomains too", set_boundary,
     FIELD(boundary), .least = TRAWL_BOUNDARY_DOMAIN},
    {"address", 0, NULL, "patterns are IP addresses or CIDR ranges", set_boundary, FIELD(boundary),
     .least = TRAWL_BOUNDARY_ADDRESS},
    {"indicators", 0, NULL, "tell addresses, host names and other words apart by their form",
     option_flag, FIELD(indicators)},
    {"also", 0, "FORMS", "also find patterns encoded as any of utf16le,utf16be,base64",
     option_encodings, FIELD(encodings)},
    {"refang", 0, NULL, "read [.], (.), [:], [@] and hxxp in patterns as what they stand for",
     option_flag, FIELD(refang)},
    {"hex", 0, NULL, "patterns are hex digits, such as 4d5a, '4d 5a' or 0x4d5a", option_flag,
     FIELD(hex)},
    {"normalize", 0, "none|nfc|nfd", "compose or decompose the accents in patterns", option_choice,
     FIELD(normalize)},
    /* The spelling of queries and keyword arguments. */
    {"case", 0, CASE_CHOICES, NULL, option_choice, FIELD(case_mode)},
    {"boundary", 0, BOUNDARY_CHOICES, NULL, option_choice, FIELD(boundary)},
    {0}};

static bool set_format(const option_spec *option, const char *value, void *field, failure *why) {
    return option_choice(option, strcmp(value, "json") == 0 ? "jsonl" : value, field, why);
}

const option_spec pattern_file_specs[] = {
    {"format", 0, "auto|plain|csv|tsv|jsonl|hosts|pairs",
     "the format; by default the file's name tells", set_format, FIELD(format)},
    {"encoding", 0, "NAME", "the encoding, such as windows-1252, if it is not UTF-8", option_text,
     FIELD(encoding)},
    {"comments", 0, NULL, "skip lines that start with #", option_flag, FIELD(comments)},
    {"trim", 0, NULL, "remove white space around each pattern", option_flag, FIELD(trim)},
    {"literal", 0, NULL, "take what looks doubtful as it stands, without a warning", option_flag,
     FIELD(literal)},
    {"pattern-column", 0, "NAME", "the column or key that holds the patterns; default pattern",
     option_text, FIELD(pattern_column)},
    {"label-column", 0, "NAME", "the one that holds their labels; default label", option_text,
     FIELD(label_column)},
    {"replacement-column", 0, "NAME", "the one that holds their replacements; default replacement",
     option_text, FIELD(replacement_column)},
    {"delimiter", 0, "CHAR", "what separates cells: one character, or tab", option_text,
     FIELD(delimiter)},
    {"no-header", 0, NULL, "the first row of a table is a pattern too", option_flag,
     FIELD(no_header)},
    {0}};

bool pattern_flag_set(pattern_options *options, const char *name, const char *value, failure *why) {
    const option_group groups[] = {
        {"", pattern_meaning_specs, options}, {"", pattern_file_specs, options}, {0}};
    return options_set(groups, name, value, why);
}

bool pattern_flags_read(pattern_options *options, int argc, char **argv, failure *why) {
    const option_group groups[] = {
        {"", pattern_meaning_specs, options}, {"", pattern_file_specs, options}, {0}};
    const command_syntax syntax = {.name = "compile", .groups = groups};
    options_outcome outcome = options_read(&syntax, argc, argv, NULL, why);
    if (outcome == OPTIONS_WANT_HELP)
        return fail_argument(why, "--help says nothing about a list");
    return outcome == OPTIONS_READ;
}
