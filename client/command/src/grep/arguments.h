/* The command line of `trawl grep`. */
#ifndef COMMAND_GREP_ARGUMENTS_H
#define COMMAND_GREP_ARGUMENTS_H

#include "base/terminal.h"
#include "grep/settings.h"
#include "run/arguments.h"

typedef enum folder_handling {
    FOLDERS_READ,
    FOLDERS_RECURSE,
    FOLDERS_SKIP
} folder_handling;

#define CONTEXT_NOT_GIVEN UINT64_MAX

/* The flags that need no weighing go straight into `settings`. */
typedef struct grep_arguments {
    run_arguments run;
    grep_settings settings;
    bool counts;
    bool quiet;
    bool hides_errors;
    bool nul_data;
    bool decompress;
    bool wants_version;
    bool is_ignored;
    folder_handling folders;
    uint64_t before, after, around;
    color_choice color;
    const char *label;
    string_list owned; /* strings to free */
} grep_arguments;

/* Returns as options_parse does. Free the arguments either way. */
bool grep_arguments_parse(grep_arguments *arguments, int argc, char **argv, int *status);
void grep_arguments_free(grep_arguments *arguments);

#endif
