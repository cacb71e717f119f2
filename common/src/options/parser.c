#include "common/options.h"

#include "common/suggestion.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    LONGEST_NAME = 64
};

typedef struct option_parser {
    const command_syntax *syntax;
    char **next; /* the arguments that are still to be read */
    char **end;
    bool wants_help;
    failure *why;
} option_parser;

/* A place in the tables. It starts as {groups}, before the first option. */
typedef struct option_cursor {
    const option_group *group;
    const option_spec *spec; /* NULL if there is no such option */
} option_cursor;

static bool step(option_cursor *at) {
    at->spec = at->spec ? at->spec + 1 : at->group->options;
    while (at->spec && !at->spec->name)
        at->spec = (++at->group)->options;
    return at->spec != NULL;
}

static bool store(option_cursor option, const char *value, failure *why) {
    void *field = (char *)option.group->values + option.spec->offset;
    return option.spec->set(option.spec, value, field, why);
}

/* A switch that is not a bool can only be turned on, so "off" leaves it alone. */
static bool store_setting(option_cursor option, const char *value, failure *why) {
    if (option.spec->value || option.spec->set == option_flag)
        return store(option, value, why);
    bool on = false;
    return option_flag(option.spec, value, &on, why) && (!on || store(option, NULL, why));
}

static option_cursor find_letter(const option_group *groups, char letter) {
    option_cursor at = {.group = groups};
    while (step(&at) && at.spec->letter != letter) {
    }
    return at;
}

static option_cursor find_name(const option_group *groups, const char *name, size_t length) {
    option_cursor at = {.group = groups};
    while (step(&at))
        if (length && strlen(at.spec->name) == length && memcmp(at.spec->name, name, length) == 0)
            break;
    return at;
}

/* Finds nothing if the name begins options that do different things. */
static option_cursor find_abbreviation(const option_group *groups, const char *name,
                                       size_t length) {
    option_cursor found = {0};
    for (option_cursor at = {.group = groups}; length && step(&at);) {
        if (strncmp(at.spec->name, name, length) != 0)
            continue;
        if (!found.spec)
            found = at;
        else if (strcmp(found.spec->name, at.spec->name) != 0 &&
                 (found.spec->set != at.spec->set || found.spec->offset != at.spec->offset ||
                  found.spec->letter != at.spec->letter || found.group != at.group))
            return (option_cursor){0};
    }
    return found;
}

static shown_text suggest(const option_group *groups, const char *name, size_t length) {
    suggestion best = suggestion_start(name, length);
    for (option_cursor at = {.group = groups}; step(&at);)
        suggestion_consider(&best, at.spec->name);
    suggestion_consider(&best, "help");
    return suggestion_phrase(&best, "--");
}

static bool refuse(const option_parser *parser, const char *problem, const char *dashes,
                   shown_text word, shown_text hint) {
    const command_syntax *syntax = parser->syntax;
    return fail_argument(parser->why, "%s '%s%s'%s%s '%s%s%s --help'", problem, dashes, word.text,
                         hint.text, *hint.text ? " See" : "; see",
                         syntax->program ? syntax->program : "trawl", *syntax->name ? " " : "",
                         syntax->name);
}

static bool needs_value(const option_spec *spec) {
    return spec->value && spec->value[0] != '[';
}

/* `value` is what was attached to the option, or NULL. */
static bool apply(option_parser *parser, option_cursor option, const char *value) {
    const option_spec *spec = option.spec;
    bool is_setting = parser->syntax->environment != NULL;
    if (!spec->value && value)
        return is_setting ? store_setting(option, value, parser->why)
                          : fail_argument(parser->why, "--%s takes no value", spec->name);
    if (needs_value(spec) && !value) {
        if (parser->next == parser->end || (is_setting && strncmp(*parser->next, "--", 2) == 0))
            return fail_argument(parser->why, "-%c%s needs a value: %s",
                                 *spec->name ? '-' : spec->letter, spec->name, spec->value);
        value = *parser->next++;
    }
    return store(option, value, parser->why);
}

static bool parse_long(option_parser *parser, const char *name) {
    if (strcmp(name, "help") == 0)
        return parser->wants_help = true;
    const option_group *groups = parser->syntax->groups;
    size_t length = strcspn(name, "=");
    option_cursor option = find_name(groups, name, length);
    if (!option.spec && parser->syntax->allows_abbreviations)
        option = find_abbreviation(groups, name, length);
    if (!option.spec)
        return refuse(parser, "unknown option", "--", text_show_bytes(name, length),
                      suggest(groups, name, length));
    return apply(parser, option, name[length] == '=' ? name + length + 1 : NULL);
}

static bool parse_letters(option_parser *parser, const char *word) {
    const option_group *groups = parser->syntax->groups;
    for (const char *letter = word; *letter; letter++) {
        size_t digits = strspn(letter, "0123456789");
        option_cursor option = find_letter(groups, digits ? OPTION_DIGITS : *letter);
        if (!option.spec && *letter == 'h')
            return parser->wants_help = true;
        /* The whole word may be a long option that lacks a dash. */
        if (!option.spec)
            return refuse(parser, "unknown option", "-", text_show_bytes(letter, 1),
                          suggest(groups, word, strcspn(word, "=")));
        char number[32];
        if (digits) {
            snprintf(number, sizeof number, "%.*s", (int)digits, letter);
            letter += digits - 1;
        } else if (needs_value(option.spec)) {
            return apply(parser, option, letter[1] ? letter + 1 : NULL);
        }
        if (!store(option, digits ? number : NULL, parser->why))
            return false;
    }
    return true;
}

static bool add_operand(const option_parser *parser, string_list *operands, const char *operand) {
    if (!operands)
        return refuse(parser, "unexpected argument", "", text_show(operand), text_show(""));
    return string_list_add(operands, operand, parser->why);
}

/* --data-dir is read from PREFIX_DATA_DIR. An empty variable counts as none. */
static bool apply_environment(const char *prefix, option_cursor option, failure *why) {
    char variable[2 * LONGEST_NAME];
    snprintf(variable, sizeof variable, "%s%s", prefix, option.spec->name);
    for (char *next = variable; *next; next++)
        *next = *next == '-' ? '_' : (char)toupper((unsigned char)*next);
    const char *value = getenv(variable);
    if (!value || !*value || store_setting(option, value, why))
        return true;
    failure_prefix(why, "%s: ", variable);
    return false;
}

static bool apply_defaults(const command_syntax *syntax, failure *why) {
    for (option_cursor at = {.group = syntax->groups}; step(&at);) {
        if (at.spec->preset && !store_setting(at, at.spec->preset, why))
            return false;
        if (syntax->environment && !at.spec->is_action &&
            !apply_environment(syntax->environment, at, why))
            return false;
    }
    return true;
}

options_outcome options_read(const command_syntax *syntax, int argc, char **argv,
                             string_list *operands, failure *why) {
    option_parser parser = {.syntax = syntax, .next = argv + 1, .end = argv + argc, .why = why};
    bool options_ended = false;
    bool ok = apply_defaults(syntax, why);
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
    if (!ok)
        return OPTIONS_REFUSED;
    return parser.wants_help ? OPTIONS_WANT_HELP : OPTIONS_READ;
}

bool options_set(const option_group *groups, const char *name, const char *value, failure *why) {
    char dashed[LONGEST_NAME];
    snprintf(dashed, sizeof dashed, "%s", name);
    for (char *next = dashed; *next; next++)
        *next = *next == '_' ? '-' : *next;
    option_cursor option = find_name(groups, dashed, strlen(dashed));
    if (!option.spec) {
        failure_replace(why, FAILURE_NOT_FOUND, "unknown option '%s'%s", text_show(name).text,
                        suggest(groups, dashed, strlen(dashed)).text);
        return false;
    }
    if (needs_value(option.spec) && !value)
        return fail_argument(why, "--%s needs a value: %s", dashed, option.spec->value);
    bool is_bare_switch = !option.spec->value && value && !*value;
    return store_setting(option, is_bare_switch ? NULL : value, why);
}
