#include "commands/command.h"

#include <errno.h>
#include <stdio.h>

#include "backend/remote_program.h"
#include "commands/subcommands.h"
#include "commands/version.h"
#include "common/descriptors.h"
#include "common/suggestion.h"
#include "common/text.h"
#include "explain/explain.h"

static int sets_on_server(int argc, char **argv) {
    const remote_support *remote = remote_program_require();
    return remote != NULL ? remote->sets(argc, argv) : EXIT_TROUBLE;
}

static int load_on_server(int argc, char **argv) {
    const remote_support *remote = remote_program_require();
    return remote != NULL ? remote->load(argc, argv) : EXIT_TROUBLE;
}

static int health_on_server(int argc, char **argv) {
    const remote_support *remote = remote_program_require();
    return remote != NULL ? remote->health(argc, argv) : EXIT_TROUBLE;
}

typedef struct subcommand {
    const char *name;
    const char *summary;
    subcommand_main *run;
} subcommand;

static const subcommand subcommands[] = {
    {"scan", "find patterns in files, folders or standard input", scan_main},
    {"grep", "print matching lines, with the flags and output of grep -F", grep_main},
    {"replace", "copy text, replacing each match", replace_main},
    {"redact", "copy text, masking every match", redact_main},
    {"compile", "compile patterns into a set file, or onto a server", compile_main},
    {"explain", "say why a list is slow, or why a pattern did not match", explain_main},
    {"generate", "write a matcher for the patterns as a C file", generate_main},
    {"sets", "list, show, change and delete a server's sets", sets_on_server},
    {"health", "ask whether a server is serving", health_on_server},
    {"load", "measure a server's throughput and latency", load_on_server},
    {0}};

static int print_overview(void) {
    puts("Usage: trawl COMMAND [OPTIONS]\n"
         "\n"
         "Find every occurrence of up to millions of literal patterns, in this process or\n"
         "on a trawld server. 'trawl COMMAND --help' describes each command.\n"
         "\n"
         "Commands:");
    for (const subcommand *command = subcommands; command->name != NULL; command++)
        help_print_entry(command->name, command->summary);
    puts("\nHelp:");
    help_print_entry("-h, --help", "show this help");
    help_print_entry("-V, --version", "show the version, and that of Unicode");
    help_print_examples("trawl scan -e password -e secret src/\n"
                        "trawl scan -i -w -f names.txt --lines mail.log.gz\n"
                        "trawl redact -f secrets.txt < raw.log > clean.log\n"
                        "trawl compile -f rules.csv --server localhost:7411 --name rules\n");
    return EXIT_OK;
}

static int dispatch(int argc, char **argv) {
    const char *name = argv[0];
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0)
        return print_overview();
    if (strcmp(name, "--version") == 0 || strcmp(name, "-V") == 0)
        return print_version();
    suggestion best = suggestion_start(name, strlen(name));
    for (const subcommand *command = subcommands; command->name != NULL; command++) {
        if (strcmp(name, command->name) == 0)
            return command->run(argc, argv);
        suggestion_consider(&best, command->name);
    }
    suggestion_consider(&best, "help");
    suggestion_consider(&best, "--help");
    suggestion_consider(&best, "--version");
    if (name[0] != '-' || (best.name != NULL && best.name[0] == '-'))
        return refuse_command("", name, &best);
    complain("a command, such as scan, must come before '%s'; see 'trawl --help'",
             text_show(name).text);
    return EXIT_TROUBLE;
}

/* `action` is NULL, or a word such as the "put" of "sets put". */
static int help_with(char *name, char *action) {
    char *words[] = {name, action != NULL ? action : "--help", action != NULL ? "--help" : NULL,
                     NULL};
    return dispatch(action != NULL ? 3 : 2, words);
}

int command_main(int argc, char **argv, const remote_support *remote) {
    if (argc < 2) {
        complain("no command given; see 'trawl --help'");
        return EXIT_TROUBLE;
    }
    descriptors_reserve_standard(CLOSED_STREAM_FAILS);
    remote_program_init(argv, remote);
    bool helps_with_command = (argc == 3 || argc == 4) && strcmp(argv[1], "help") == 0;
    int status = helps_with_command ? help_with(argv[2], argv[3]) : dispatch(argc - 1, argv + 1);
    if ((fflush(stdout) != 0 || ferror(stdout)) && errno != EPIPE) {
        complain("cannot write the output: %s", strerror(errno));
        return EXIT_TROUBLE;
    }
    return status;
}
