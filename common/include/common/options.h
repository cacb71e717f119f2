/* Command lines, parsed and explained from the same tables. */
#ifndef COMMON_OPTIONS_H
#define COMMON_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/failure.h"

typedef struct option_spec option_spec;

/* Stores `value` in `field`, or refuses it with fail_argument. A switch gets NULL for "on". */
typedef bool option_setter(const option_spec *option, const char *value, void *field, failure *why);

/* A row names the first five in order, then OPTION_FIELD, then any of the rest by name. */
struct option_spec {
    const char *name;  /* without the dashes; "" if it has only a letter; NULL ends a table */
    char letter;       /* 0 if it has no short form */
    const char *value; /* what help calls its value; NULL if it takes none. One in brackets, such
                          as "[WHEN]", may be left out, and is given only after "=". */
    const char *help;  /* NULL keeps it out of the help */
    option_setter *set;
    size_t offset;      /* of the field, in the group's `values` */
    const char *preset; /* set before anything else, and shown as the default */
    uint64_t least;     /* for a number: see its setter */
    uint64_t most;      /* 0 is as much as the type holds */
    bool is_action;     /* such as --version, which no environment variable stands for */
};

#define OPTION_FIELD(type, member) .offset = offsetof(type, member)

/* As a `letter`: the option is spelled as its own value, like the -5 of grep. */
#define OPTION_DIGITS '0'

typedef struct string_list {
    const char **items;
    size_t count;
} string_list;

/* Fails when memory runs out. */
bool string_list_add(string_list *list, const char *item, failure *why);
void string_list_free(string_list *list);

option_setter option_flag;     /* bool */
option_setter option_text;     /* const char * */
option_setter option_name;     /* the same, but not empty */
option_setter option_texts;    /* string_list: the option can be repeated */
option_setter option_number;   /* uint64_t, from `least` to `most` */
option_setter option_count;    /* the same, but at least 1 */
option_setter option_size;     /* uint64_t bytes from `least` to `most`; may end in K, M or G */
option_setter option_seconds;  /* double, more than 0 */
option_setter option_duration; /* nanoseconds, given in seconds; the bounds are in milliseconds */
option_setter option_choice;   /* an enum: the value's position in a `value` such as "a|b|c" */

typedef struct option_group {
    const char *title;
    const option_spec *options; /* NULL ends a list of groups */
    void *values;
} option_group;

typedef struct command_syntax {
    const char *name;     /* as it is typed after the program's, such as "sets list"; or "" */
    const char *operands; /* the rest of the usage line */
    const char *about;    /* whole lines */
    const char *examples; /* whole lines */
    /* Where two options share a name or a letter, the first has it. Any takes -h from --help. */
    const option_group *groups;
    const char *program; /* NULL for "trawl" */
    const char *notes;   /* whole lines, below the options */
    /* With a prefix such as "TRAWLD_", the options are a server's settings: each is also read from
     * the environment, a switch takes "=0" or "=1", and no separate value begins with "--". */
    const char *environment;
    /* Lets a long option be cut short, as GNU's can. Adding an option can then break a script. */
    bool allows_abbreviations;
} command_syntax;

typedef enum options_outcome {
    OPTIONS_READ,
    OPTIONS_WANT_HELP,
    OPTIONS_REFUSED
} options_outcome;

/* Applies the presets, then the environment, then argv[1] onwards. Options and operands can be
 * mixed, and "--" ends the options. The caller frees `operands` whatever the outcome; if it is
 * NULL, none are allowed. Prints nothing. */
options_outcome options_read(const command_syntax *syntax, int argc, char **argv,
                             string_list *operands, failure *why);

/* Sets one option by its long name, for a query string or a keyword argument; '_' stands for '-'.
 * A switch takes NULL, "" or a word such as "true" or "0". `value` must outlive the group's values.
 * An unknown name fails with FAILURE_NOT_FOUND. */
bool options_set(const option_group *groups, const char *name, const char *value, failure *why);

/* These print to standard output. */
void help_print(const command_syntax *syntax);
void help_print_entry(const char *term, const char *description);
void help_print_examples(const char *lines);

#endif
