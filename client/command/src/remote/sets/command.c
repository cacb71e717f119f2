/* trawl sets: the sets that a server holds. */
#include "common/text.h"
#include "patterns/open_set.h"
#include "remote/backend.h"
#include "remote/remote.h"
#include "remote/servers.h"
#include "remote/sets/output.h"

#include <stdio.h>

typedef struct request {
    const char *set;
    bool json, hex;
    uint64_t expected_version;
    pattern_arguments patterns;
    connection_options connection;

    trawl_client *client;
    trawl_list *list; /* from the arguments, or from the server */
    trawl_client_set_info *info;
    bool has_heading; /* the table of sets has begun */
    trawl_client_error error;
} request;

/* Each action returns the exit status. */
static int conclude(const request *self, trawl_client_status status) {
    return status == TRAWL_CLIENT_OK ? EXIT_OK : servers_complain(&self->connection, &self->error);
}

static int print_listed(void *context, const trawl_client_set_info *info) {
    request *self = context;
    if (self->json) {
        sets_print_json(info, false);
        return 0;
    }
    if (!self->has_heading)
        sets_print_heading();
    self->has_heading = true;
    sets_print_row(info);
    return 0;
}

static int list_sets(request *self) {
    trawl_client_status status =
        trawl_client_list_sets(self->client, print_listed, self, &self->error);
    if (status == TRAWL_CLIENT_OK && !self->json && !self->has_heading)
        sets_print_heading();
    return conclude(self, status);
}

static int describe(request *self, trawl_list **patterns) {
    trawl_client_set *set;
    trawl_client_status status =
        trawl_client_set_new(self->client, self->set, NULL, &set, &self->error);
    if (status == TRAWL_CLIENT_OK)
        status = trawl_client_set_describe(set, &self->info, patterns, &self->error);
    trawl_client_set_free(set);
    return conclude(self, status);
}

static int show_set(request *self) {
    int status = describe(self, NULL);
    if (status == EXIT_OK && self->json)
        sets_print_json(self->info, false);
    else if (status == EXIT_OK)
        sets_print_details(self->info);
    return status;
}

static int show_patterns(request *self) {
    bool shown = describe(self, &self->list) == EXIT_OK &&
                 sets_print_patterns(self->list, self->json, self->hex);
    return shown ? EXIT_OK : EXIT_TROUBLE;
}

/* As `compile --name` does, with its own summary. */
static int put_set(request *self) {
    open_set set;
    bool ok =
        open_set_compile(&set, &remote_backend, &self->patterns, &self->connection, self->set);
    if (ok)
        (self->json ? sets_print_json : sets_print_outcome)(remote_set_info(set.handle), false);
    open_set_close(&set);
    return ok ? EXIT_OK : EXIT_TROUBLE;
}

static int update(request *self, const trawl_list *removed, const trawl_list *added) {
    const trawl_client_change change = {sizeof change, removed, added, self->expected_version};
    trawl_client_status status =
        trawl_client_update(self->client, self->set, &change, &self->info, &self->error);
    if (status == TRAWL_CLIENT_OK)
        (self->json ? sets_print_json : sets_print_outcome)(self->info, true);
    return conclude(self, status);
}

static int add_patterns(request *self) {
    return update(self, NULL, self->list);
}

static int remove_patterns(request *self) {
    return update(self, self->list, NULL);
}

static int delete_set(request *self) {
    trawl_client_status status =
        trawl_client_delete(self->client, self->set, self->expected_version, &self->error);
    if (status == TRAWL_CLIENT_OK)
        sets_print_deletion(self->set, self->json);
    return conclude(self, status);
}

static const option_spec json_option[] = {
    {"json", 0, NULL, "print JSON Lines", option_flag, OPTION_FIELD(request, json)}, {0}};

static const option_spec hex_option[] = {
    {"hex", 0, NULL, "print each pattern as hex digits", option_flag, OPTION_FIELD(request, hex)},
    {0}};

static const option_spec version_option[] = {{"expected-version", 0, "N",
                                              "fail unless the set has this version", option_count,
                                              OPTION_FIELD(request, expected_version)},
                                             {0}};

typedef struct action {
    const char *name;
    const char *operands;
    const char *summary;
    const char *example;
    int (*run)(request *self);
    const option_spec *options; /* beyond those that all have, or NULL */
    bool takes_set, takes_patterns, changes_server;
} action;

static const action actions[] = {
    {"list", "[OPTIONS]", "list the sets", "trawl sets list\n", .run = list_sets},
    {"show", "NAME_OR_ID [OPTIONS]", "describe a set", "trawl sets show rules\n", .run = show_set,
     .takes_set = true},
    {"patterns", "NAME_OR_ID [OPTIONS]", "print the patterns of a set, in order",
     "trawl sets patterns rules --json > rules.jsonl\n", show_patterns, hex_option,
     .takes_set = true},
    {"put", "NAME PATTERNS [OPTIONS]", "create a named set, or give it a new list",
     "trawl sets put rules -f rules.csv\n", .run = put_set, .takes_set = true,
     .takes_patterns = true, .changes_server = true},
    {"add", "NAME PATTERNS [OPTIONS]", "append patterns to a named set",
     "trawl sets add rules -i -e 'drop table' --expected-version 3\n", add_patterns, version_option,
     .takes_set = true, .takes_patterns = true, .changes_server = true},
    {"remove", "NAME PATTERNS [OPTIONS]",
     "remove patterns from a named set, whatever their options",
     "trawl sets remove rules -e 'drop table'\n", remove_patterns, version_option,
     .takes_set = true, .takes_patterns = true, .changes_server = true},
    {"delete", "NAME_OR_ID [OPTIONS]", "remove a name, or a set that has none",
     "trawl sets delete rules\n", delete_set, version_option, .takes_set = true,
     .changes_server = true},
    {0}};

static int perform(const action *chosen, request *self, const string_list *operands) {
    if (chosen->takes_set && operands->count != 1) {
        complain("sets %s needs one set, but has %zu; see 'trawl sets %s --help'", chosen->name,
                 operands->count, chosen->name);
        return EXIT_TROUBLE;
    }
    self->set = chosen->takes_set ? operands->items[0] : NULL;
    if (chosen->run == put_set)
        return put_set(self);
    if (chosen->takes_patterns) {
        self->list = pattern_arguments_read(&self->patterns);
        if (!self->list)
            return EXIT_TROUBLE;
    }
    failure why;
    if (!chosen->changes_server || servers_check_single(&self->connection, &why))
        self->client = servers_open(&self->connection, 0, &why);
    if (self->client)
        return chosen->run(self);
    complain("%s", why.message);
    return EXIT_TROUBLE;
}

static int run_action(const action *chosen, int argc, char **argv) {
    request self = {0};
    option_group groups[8] = {{"Options", json_option, &self}};
    size_t count = 1;
    if (chosen->options)
        groups[count++] = (option_group){"Options", chosen->options, &self};
    if (chosen->takes_patterns) {
        const option_group pattern_groups[] = {PATTERN_OPTION_GROUPS(&self.patterns),
                                               pattern_file_option_group(&self.patterns)};
        memcpy(groups + count, pattern_groups, sizeof pattern_groups);
        count += sizeof pattern_groups / sizeof *pattern_groups;
    }
    groups[count] = connection_option_group(&self.connection);
    char name[32], about[128];
    (void)snprintf(name, sizeof name, "sets %s", chosen->name);
    (void)snprintf(about, sizeof about, "On the server, %s.\n", chosen->summary);
    const command_syntax syntax = {name, chosen->operands, about, chosen->example,
                                   .groups = groups};

    string_list operands = {0};
    int status;
    if (options_parse(&syntax, argc, argv, chosen->takes_set ? &operands : NULL, &status))
        status = perform(chosen, &self, &operands);
    trawl_client_set_info_free(self.info);
    trawl_client_free(self.client);
    trawl_list_free(self.list);
    pattern_arguments_free(&self.patterns);
    string_list_free(&operands);
    return status;
}

static int print_overview(void) {
    puts("Usage: trawl sets COMMAND [OPTIONS]\n"
         "\n"
         "List, show, change and delete the sets of the server in --server, by "
         "default\n" TRAWL_CLIENT_DEFAULT_ADDRESS
         ". 'trawl sets COMMAND --help' describes each command.\n"
         "\n"
         "Commands:");
    for (const action *each = actions; each->name; each++)
        help_print_entry(each->name, each->summary);
    puts("\nHelp:");
    help_print_entry("-h, --help", "show this help");
    help_print_examples("trawl sets put rules -f rules.csv\n"
                        "trawl sets add rules -e 'drop table'\n"
                        "trawl sets list --server scan-1:7411\n");
    return EXIT_OK;
}

/* The position of the first word that is neither one of the options of every command nor the value
 * of one; `argc` if there is none. */
static int find_action(int argc, char **argv) {
    connection_options unused;
    const option_spec *shared = connection_option_group(&unused).options;
    int next = 1;
    for (; next < argc && strncmp(argv[next], "--", 2) == 0; next++) {
        const option_spec *option = shared;
        while (option->name && strcmp(option->name, argv[next] + 2) != 0)
            option++;
        next += option->value && next + 1 < argc;
    }
    return next;
}

int sets_main(int argc, char **argv) {
    if (argc > 1 && (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0))
        return print_overview();
    int position = find_action(argc, argv);
    if (position == argc || argv[position][0] == '-')
        return run_action(&actions[0], argc, argv);
    const action *chosen = actions;
    suggestion best = suggestion_start(argv[position], strlen(argv[position]));
    for (; chosen->name && strcmp(argv[position], chosen->name) != 0; chosen++)
        suggestion_consider(&best, chosen->name);
    if (!chosen->name)
        return refuse_command("sets ", argv[position], &best);
    memmove(argv + 2, argv + 1, (size_t)(position - 1) * sizeof *argv); /* over that word */
    return run_action(chosen, argc - 1, argv + 1);
}
