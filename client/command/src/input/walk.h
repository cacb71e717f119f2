/* The inputs that a command line names: operands in their order, and the regular files below each
 * folder in the byte order of their names. Links are followed only when they are operands. */
#ifndef COMMAND_INPUT_WALK_H
#define COMMAND_INPUT_WALK_H

#include "common/buffer.h"
#include "input/name_rules.h"
#include "input/path.h"

/* Starts as {0}. All but the rules are for `trawl grep`, which walks as GNU grep does. */
typedef struct walk_settings {
    name_rules rules;
    bool follows_links;        /* below folders too; devices and pipes there are then inputs */
    bool stays_out_of_folders; /* a folder is an input, with the error EISDIR */
    bool keeps_folder_order;   /* as the system lists it */
    bool hides_dot;            /* the paths below "." do not begin with "./" */
} walk_settings;

/* --include, --exclude and --exclude-dir; the group's values are a walk_settings. */
extern const option_spec walk_rule_specs[];

typedef struct input_entry {
    const char *path;          /* "-" for standard input */
    size_t operand_size;       /* how much of the path is the operand that led to it */
    int error;                 /* an errno value, if it is already known to be unreadable */
    const struct stat *output; /* the file that standard output goes to, or NULL */
    bool is_standard;
    bool is_regular;
    bool is_loop; /* a link to a folder that holds it; the error is ELOOP */
} input_entry;

typedef struct input_walk {
    const string_list *operands;
    const walk_settings *settings;
    size_t next_operand;
    size_t operand_size;
    struct open_folder *folder; /* the innermost */
    byte_buffer path;
    struct stat output;
} input_walk;

void walk_start(input_walk *walk, const string_list *operands, const walk_settings *settings);
void walk_close(input_walk *walk);

/* Returns false when none are left. The path lasts until the next call. */
bool walk_next(input_walk *walk, input_entry *input);

/* How many inputs there are at most; SIZE_MAX if a folder is among them. */
size_t walk_estimate(const string_list *operands);

#endif
