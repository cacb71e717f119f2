/* trawl generate */
#include "classic/emit.h"
#include "common/text.h"
#include "explain/explain.h"
#include "patterns/pattern_arguments.h"

static const char about[] =
    "Write a matcher for the patterns to standard output, as one C99 file that needs\n"
    "no library and allocates nothing. One pattern becomes Knuth-Morris-Pratt in the\n"
    "form of control flow, and several become a constant table. The matcher takes its\n"
    "input in chunks and reports every occurrence; its interface is described at the\n"
    "top of the file. Case is exact or --ascii-case. Other cases, boundaries,\n"
    "exceptions, encoded forms and decoding are refused.\n";

static const char examples[] = "trawl generate -e 'OK' --prefix modem > modem.c\n"
                               "trawl generate --ascii-case -f keywords.txt > matcher.c\n"
                               "trawl generate --hex -e 'b5 62' -e '24 47 50' > sync.c\n";

static bool check_mode(const option_spec *option, const char *value, void *field, failure *why) {
    (void)field;
    return strcmp(value, "all") == 0 ||
           fail_argument(why,
                         "generated code does not support --%s %s; it reports every occurrence",
                         option->name, text_show(value).text);
}

static bool refuse_decoding(const option_spec *option, const char *value, void *field,
                            failure *why) {
    (void)value;
    (void)field;
    return fail_argument(why, "generated code does not support --%s; it reads bytes as they are",
                         option->name);
}

static const option_spec specs[] = {
    {"prefix", 0, "NAME", "what every name in the file begins with; default matcher", option_text,
     .offset = 0},
    {"mode", 0, "MODE", "only all can be generated", check_mode, .offset = 0},
    {"decode", 0, "NAMES", NULL, refuse_decoding, .offset = 0},
    {0}};

int generate_main(int argc, char **argv) {
    pattern_arguments patterns = {0};
    const char *prefix = "matcher";
    const option_group groups[] = {PATTERN_OPTION_GROUPS(&patterns),
                                   {"Output", specs, &prefix},
                                   pattern_file_option_group(&patterns),
                                   {0}};
    const command_syntax syntax = {"generate", "PATTERNS [OPTIONS]", about, examples,
                                   .groups = groups};
    int status = EXIT_TROUBLE;
    if (options_parse(&syntax, argc, argv, NULL, &status)) {
        trawl_list *list = pattern_arguments_read(&patterns);
        trawl_error error;
        bool ok = list != NULL &&
                  (classic_generate(list, prefix, stdout, &error) || complain("%s", error.message));
        status = ok ? EXIT_OK : EXIT_TROUBLE;
        trawl_list_free(list);
    }
    pattern_arguments_free(&patterns);
    return status;
}
