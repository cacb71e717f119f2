#include "base/options.h"

#include <string.h>

#include "base/help.h"
#include "base/messages.h"
#include "common/text.h"

typedef struct option_parser {
    const command_syntax *syntax;
    char **next; /* the arguments that are still to be read */
    char **end;
    bool wants_help;
} option_parser;

typedef struct found_option {
    const option_spec *spec; /* NULL if there is no such option */
    void *field;
} found_option;

/* A name of one character after one dash is a letter. */
static found_option find_option(const option_parser *parser, bool is_letter, const char *name,
                                size_t length) {
    for (const option_group *group = parser->syntax->groups; group->options != NULL; group++) {
        for (const option_spec *spec = group->options; spec->name != NULL; spec++)
            if (is_letter ? spec->letter == name[0]
                          : strlen(spec->name) == length && memcmp(spec->name, name, length) == 0)
                return (found_option){spec, (char *)group->values + spec->offset};
    }
    return (found_option){0};
}

static bool refuse_unknown(const option_parser *parser, const char *dashes, const char *name,
                           size_t length) {
    return complain("unknown option '%s%s'; see 'trawl %s --help'", dashes,
                    text_show_bytes(name, length).text, parser->syntax->name);
}

/* `value` is what was attached to the option, or NULL. */
static bool apply(option_parser *parser, found_option option, const char *value) {
    if (option.spec->value == NULL && value != NULL)
        return complain("--%s takes no value", option.spec->name);
    if (option.spec->value != NULL && value == NULL) {
        if (parser->next == parser->end)
            return complain("--%s needs a value: %s", option.spec->name, option.spec->value);
        value = *parser->next++;
    }
    return option.spec->set(option.spec, value, option.field);
}

static bool parse_long(option_parser *parser, const char *name) {
    if (strcmp(name, "help") == 0) {
        parser->wants_help = true;
        return true;
    }
    size_t length = strcspn(name, "=");
    found_option option = find_option(parser, false, name, length);
    if (option.spec == NULL)
        return refuse_unknown(parser, "--", name, length);
    return apply(parser, option, name[length] == '=' ? name + length + 1 : NULL);
}

static bool parse_letters(option_parser *parser, const char *letters) {
    for (; *letters != '\0'; letters++) {
        if (*letters == 'h') {
            parser->wants_help = true;
            return true;
        }
        found_option option = find_option(parser, true, letters, 1);
        if (option.spec == NULL)
            return refuse_unknown(parser, "-", letters, 1);
        if (option.spec->value != NULL)
            return apply(parser, option, letters[1] != '\0' ? letters + 1 : NULL);
        if (!apply(parser, option, NULL))
            return false;
    }
    return true;
}

static bool add_operand(const option_parser *parser, string_list *operands, const char *operand) {
    if (operands == NULL) {
        return complain("unexpected argument '%s'; see 'trawl %s --help'", text_show(operand).text,
                        parser->syntax->name);
    }
    return string_list_add(operands, operand);
}

bool options_parse(const command_syntax *syntax, int argc, char **argv, string_list *operands,
                   int *status) {
    option_parser parser = {.syntax = syntax, .next = argv + 1, .end = argv + argc};
    bool options_ended = false;
    bool ok = true;
    while (ok && !parser.wants_help && parser.next < parser.end) {
        const char *argument = *parser.next++;
        if (options_ended || argument[0] != '-' || argument[1] == '\0')
            ok = add_operand(&parser, operands, argument);
        else if (argument[1] != '-')
            ok = parse_letters(&parser, argument + 1);
        else if (argument[2] != '\0')
            ok = parse_long(&parser, argument + 2);
        else
            options_ended = true;
    }
    if (parser.wants_help)
        help_print(syntax);
    *status = parser.wants_help ? EXIT_OK : EXIT_TROUBLE;
    return ok && !parser.wants_help;
}
