#include "base/options.h"

#include "base/messages.h"

bool options_parse(const command_syntax *syntax, int argc, char **argv, string_list *operands,
                   int *status) {
    failure why = {0};
    options_outcome outcome = options_read(syntax, argc, argv, operands, &why);
    if (outcome == OPTIONS_WANT_HELP)
        help_print(syntax);
    else if (outcome == OPTIONS_REFUSED)
        complain("%s", why.message);
    *status = outcome == OPTIONS_WANT_HELP ? EXIT_OK : EXIT_TROUBLE;
    return outcome == OPTIONS_READ;
}

int refuse_command(const char *parent, const char *name, const suggestion *best) {
    complain("unknown command '%s%s'%s%s 'trawl %s--help'", parent, text_show(name).text,
             suggestion_phrase(best, parent).text, best->name != NULL ? " See" : "; see", parent);
    return EXIT_TROUBLE;
}
