/* Command lines, parsed and explained from the same tables. Long options cannot be abbreviated,
 * so adding one never breaks a script. */
#ifndef COMMAND_OPTIONS_H
#define COMMAND_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct option_spec option_spec;

/* Stores `value` in `field`, or complains and returns false. */
typedef bool option_setter(const option_spec *option, const char *value, void *field);

struct option_spec {
    const char *name;  /* without the dashes; NULL ends a table */
    char letter;       /* 0 if it has no short form */
    const char *value; /* what help calls its value; NULL if it takes none */
    const char *help;
    option_setter *set;
    size_t offset; /* of the field, in the group's `values` */
};

typedef struct string_list {
    const char **items;
    size_t count;
} string_list;

bool string_list_add(string_list *list, const char *item);
void string_list_free(string_list *list);

option_setter option_flag;    /* bool */
option_setter option_text;    /* const char * */
option_setter option_texts;   /* string_list: the option can be repeated */
option_setter option_count;   /* uint64_t, at least 1 */
option_setter option_seconds; /* double, more than 0 */
option_setter option_choice;  /* an enum: the value's position in a `value` such as "a|b|c" */

typedef struct option_group {
    const char *title;
    const option_spec *options; /* NULL ends a list of groups */
    void *values;
} option_group;

typedef struct command_syntax {
    const char *name;     /* such as "scan" or "sets list" */
    const char *operands; /* the rest of the usage line */
    const char *about;    /* whole lines */
    const char *examples; /* whole lines */
    const option_group *groups;
} command_syntax;

/* Parses argv[1] onwards; options and operands can be mixed, and "--" ends the options. Returns
 * true to go on. Otherwise it has printed the help or a complaint, and `*status` is the exit
 * status. The caller frees `operands` either way; if it is NULL, none are allowed. */
bool options_parse(const command_syntax *syntax, int argc, char **argv, string_list *operands,
                   int *status);

#endif
