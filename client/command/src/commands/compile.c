/* trawl compile */
#include <stdio.h>
#include <unistd.h>

#include "base/files.h"
#include "base/progress.h"
#include "commands/set_output.h"
#include "commands/subcommands.h"
#include "common/text.h"
#include "input/walk.h"
#include "patterns/open_set.h"

typedef struct compile_arguments {
    pattern_arguments patterns;
    connection_options connection;
    const char *output_path;
    const char *name;
    bool json;
    bool no_progress;
} compile_arguments;

#define FIELD(name) OPTION_FIELD(compile_arguments, name)

static const char about[] =
    "Compile patterns into a set, and print its id, size and strategy. PATTERNS is\n"
    "one or more of -e and -f, or --set with a set file. -o saves the set, with all\n"
    "its options, for --set. --server puts it on a server, where --set finds it by\n"
    "its id or name. With neither, this only checks the patterns.\n";

static const char examples[] = "trawl compile -i -w -f names.txt -o names.trawl\n"
                               "trawl compile -f rules.csv --server localhost:7411 --name rules\n"
                               "trawl compile --set names.trawl --server localhost:7411 --json\n";

static const option_spec specs[] = {
    {"output", 'o', "FILE", "save the set in this file; - is standard output", option_text,
     FIELD(output_path)},
    {"name", 0, "NAME", "create this name on the server, or move it to the new set", option_name,
     FIELD(name)},
    {"json", 0, NULL, "print the summary as JSON", option_flag, FIELD(json)},
    {"no-progress", 0, NULL, PROGRESS_OPTION_HELP, option_flag, FIELD(no_progress)},
    {0}};

static void append_key(byte_buffer *out, bool json, const char *key) {
    char text[32];
    if (json)
        snprintf(text, sizeof text, "%c\"%s\":", out->size == 0 ? '{' : ',', key);
    else
        snprintf(text, sizeof text, "%s%-15s", out->size == 0 ? "" : "\n", key);
    byte_buffer_append_string(out, text);
}

static void append_text(byte_buffer *out, bool json, const char *key, const char *value) {
    append_key(out, json, key);
    if (json)
        text_append_json(out, value, strlen(value));
    else
        text_append_escaped(out, value, strlen(value));
}

static void append_number(byte_buffer *out, bool json, const char *key, uint64_t value) {
    append_key(out, json, key);
    byte_buffer_append_number(out, value);
}

static bool print_summary(const open_set *set, bool json) {
    set_summary summary;
    failure why;
    if (!set->matcher->set_describe(set->handle, &summary, &why))
        return complain("%s", why.message);
    byte_buffer out = {0};
    append_text(&out, json, "id", summary.id);
    if (summary.name != NULL) {
        append_text(&out, json, "name", summary.name);
        append_number(&out, json, "version", summary.version);
    }
    append_number(&out, json, "pattern_count", summary.pattern_count);
    append_number(&out, json, "bytes", summary.bytes);
    append_text(&out, json, "strategy", summary.strategy);
    byte_buffer_append_string(&out, json ? "}\n" : "\n");
    progress_stop();
    fputs(byte_buffer_string(&out), stdout);
    bool ok = !out.failed;
    byte_buffer_free(&out);
    return ok || complain("out of memory");
}

static bool is_file(const char *path, const void *wanted) {
    struct stat status;
    return stat(path, &status) == 0 && file_is_same(&status, wanted);
}

static bool check_output_path(const compile_arguments *given) {
    const char *path = given->output_path;
    if (path_is_standard(path)) {
        return !isatty(STDOUT_FILENO) ||
               complain("a set file is not text; give -o a file, or redirect the output");
    }
    struct stat status;
    return stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
           pattern_arguments_count_files(&given->patterns, is_file, &status) == 0 ||
           complain("%s holds the patterns, and -o would overwrite it", text_show(path).text);
}

static bool check_arguments(const compile_arguments *given) {
    if (!pattern_arguments_check(&given->patterns))
        return false;
    bool is_remote = connection_is_remote(&given->connection);
    if (given->name != NULL && !is_remote)
        return complain("--name names a set on a server: give --server, or -o to save a file");
    return given->output_path == NULL || check_output_path(given);
}

static bool compile(const compile_arguments *given) {
    const backend *matcher = backend_choose(&given->connection);
    if (matcher == NULL)
        return false;
    if (!given->no_progress)
        progress_start();
    const char *path = given->output_path;
    open_set set;
    bool ok = open_set_compile(&set, matcher, &given->patterns, &given->connection, given->name) &&
              (path == NULL || set_output_write(set.list, path)) &&
              ((path != NULL && path_is_standard(path)) || print_summary(&set, given->json));
    progress_stop();
    open_set_close(&set);
    return ok;
}

int compile_main(int argc, char **argv) {
    compile_arguments given = {0};
    const option_group groups[] = {PATTERN_OPTION_GROUPS(&given.patterns),
                                   {"Output", specs, &given},
                                   pattern_file_option_group(&given.patterns),
                                   connection_option_group(&given.connection),
                                   {0}};
    const char *server_from_environment = given.connection.server;
    const command_syntax syntax = {"compile", "PATTERNS [OPTIONS]", about, examples,
                                   .groups = groups};
    int status = EXIT_TROUBLE;
    if (options_parse(&syntax, argc, argv, NULL, &status)) {
        /* Saving a file involves a server only if the command line asks for one. */
        if (given.output_path != NULL && given.name == NULL &&
            given.connection.server == server_from_environment)
            given.connection.server = NULL;
        status = check_arguments(&given) && compile(&given) ? EXIT_OK : EXIT_TROUBLE;
    }
    pattern_arguments_free(&given.patterns);
    return status;
}
