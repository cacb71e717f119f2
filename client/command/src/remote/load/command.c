/* trawl load: its flags, and getting the servers ready. */
#include "common/set_id.h"
#include "common/text.h"
#include "patterns/pattern_arguments.h"
#include "remote/load/report.h"
#include "remote/load/run.h"
#include "remote/remote.h"
#include "remote/servers.h"
#include "wire/buffers.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    MAX_SAMPLE_BYTES = 64 << 20,
    MAX_CONNECTIONS = 1000,
    MAX_IN_FLIGHT = 10000,
    DEFAULT_TIMEOUT_SECONDS = 30
};

typedef struct load {
    load_plan plan;
    bool json;
    pattern_arguments patterns;
    connection_options connection;
    trawl_list *list; /* unless the set is named */
    char id[SET_ID_LENGTH + 1];
    byte_buffer authorization;
    load_session *sessions[MAX_CONNECTIONS];
    load_tally tally;
} load;

#define PLAN(field) OPTION_FIELD(load, plan.field)

static bool set_warm_up(const option_spec *option, const char *value, void *seconds, failure *why) {
    *(double *)seconds = 0;
    return strcmp(value, "0") == 0 || option_seconds(option, value, seconds, why);
}

static const option_spec load_options[] = {
    {"call", 0, LOAD_CALL_CHOICES, "Scan (the default), ScanBatch or ScanStream", option_choice,
     PLAN(call)},
    {"mode", 0, "all|longest|first", "which matches to ask for", option_choice, PLAN(mode)},
    {"size", 0, "BYTES", "of each document or chunk (256)", option_count, PLAN(size)},
    {"documents", 0, "N", "in each batch (256)", option_count, PLAN(documents)},
    {"chunks", 0, "N", "in each stream (16)", option_count, PLAN(chunks)},
    {"connections", 0, "N", "in all, spread over the servers (2)", option_count, PLAN(connections)},
    {"in-flight", 0, "N", "calls under way on each connection (16)", option_count, PLAN(in_flight)},
    {"threads", 0, "N", "that share the connections (1)", option_count, PLAN(threads)},
    {"rate", 0, "N", "start this many calls each second, not as many as possible", option_count,
     PLAN(rate)},
    {"duration", 0, "SECONDS", "to measure for (5)", option_seconds, PLAN(duration)},
    {"warm-up", 0, "SECONDS", "to run for before that (0.5)", set_warm_up, PLAN(warm_up)},
    {"json", 0, NULL, "print one JSON object", option_flag, OPTION_FIELD(load, json)},
    {0}};

static bool check_plan(load_plan *plan, const char *address, failure *why) {
    if (plan->connections > MAX_CONNECTIONS)
        return fail_because(why, "--connections is %" PRIu64 ", but the limit is %d",
                            plan->connections, MAX_CONNECTIONS);
    if (plan->in_flight > MAX_IN_FLIGHT)
        return fail_because(why, "--in-flight is %" PRIu64 ", but the limit is %d", plan->in_flight,
                            MAX_IN_FLIGHT);
    if (plan->threads > MAX_CONNECTIONS)
        return fail_because(why, "--threads is %" PRIu64 ", but the limit is %d", plan->threads,
                            MAX_CONNECTIONS);
    uint64_t servers = 1;
    for (; *address && servers < MAX_CONNECTIONS; address++)
        servers += *address == ',';
    /* No server and no thread is left without a connection. */
    if (plan->connections < servers)
        plan->connections = servers;
    if (plan->connections < plan->threads)
        plan->connections = plan->threads;
    return true;
}

static bool encode_sample(load_plan *plan, const char *path, failure *why) {
    int descriptor = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_because(why, "%s: %s", text_show(path).text, strerror(errno));
    byte_buffer sample = {0};
    ssize_t size = 1;
    while (size > 0 && sample.size < MAX_SAMPLE_BYTES && byte_buffer_reserve(&sample, 1 << 20)) {
        size = read(descriptor, sample.data + sample.size, 1 << 20);
        sample.size += size > 0 ? (size_t)size : 0;
    }
    bool encoded;
    if (size < 0 || sample.failed)
        encoded = fail_because(why, "%s: %s", text_show(path).text, strerror(errno));
    else if (sample.size == 0)
        encoded = fail_because(why, "%s: the sample is empty", text_show(path).text);
    else
        encoded = load_plan_encode(plan, &sample, why);
    close(descriptor);
    byte_buffer_free(&sample);
    return encoded;
}

static bool read_authorization(load *self, failure *why) {
    byte_buffer token = {0};
    bool valid = servers_read_token(&self->connection, &token, why);
    if (token.size > 0) {
        byte_buffer_append_string(&self->authorization, WIRE_TOKEN_PREFIX);
        byte_buffer_append(&self->authorization, token.data, token.size);
        self->plan.authorization = byte_buffer_string(&self->authorization);
    }
    byte_buffer_free(&token);
    return valid;
}

static int ignore_result(void *context, const trawl_client_result *result) {
    (void)context, (void)result;
    return 0;
}

/* One ordinary scan, which sends the list if need be and explains whatever is amiss. */
static bool try_server(const load *self, const wire_endpoint *place, failure *why) {
    connection_options options = self->connection;
    options.server = place->address;
    trawl_client *client = servers_open(&options, 0, why);
    if (!client)
        return false;
    trawl_client_set *set;
    trawl_client_error error;
    trawl_client_status status =
        trawl_client_set_new(client, self->plan.set, self->list, &set, &error);
    if (status == TRAWL_CLIENT_OK)
        status = trawl_client_scan(set, NULL, 0, NULL, ignore_result, NULL, &error);
    trawl_client_set_free(set);
    trawl_client_free(client);
    return status == TRAWL_CLIENT_OK || servers_fail(&options, &error, why);
}

static bool open_sessions(load *self, failure *why) {
    connection_options options = self->connection;
    options.timeout = self->plan.timeout;
    const char *rest = servers_address(&options);
    bool tried = false;
    for (size_t index = 0; index < self->plan.connections; index++) {
        wire_endpoint place;
        if (!wire_endpoint_next(&rest, &place))
            return fail_because(why, "%s", place.fault);
        if (!tried && !try_server(self, &place, why))
            return false;
        self->sessions[index] = load_session_open(&self->plan, index, &place, &options, why);
        if (!self->sessions[index])
            return false;
        if (!rest) {
            rest = servers_address(&options);
            tried = true;
        }
    }
    return true;
}

static bool choose_set(load *self) {
    self->plan.set = pattern_arguments_set_name(&self->patterns);
    if (self->plan.set)
        return pattern_arguments_check(&self->patterns);
    self->plan.set = self->id;
    self->list = pattern_arguments_read(&self->patterns);
    return self->list && (set_id_of_list(self->list, self->id) || complain("out of memory"));
}

static bool measure(load *self, const string_list *operands) {
    load_plan *plan = &self->plan;
    if (operands->count != 1)
        return complain("load needs one FILE of sample text, or - for standard input");
    if (!choose_set(self))
        return false;
    plan->timeout = self->connection.timeout ? self->connection.timeout : DEFAULT_TIMEOUT_SECONDS;
    /* A write to a connection that has ended is a failed call, not the end of this process. */
    void (*on_broken_pipe)(int) = signal(SIGPIPE, SIG_IGN);
    failure why;
    bool ran = check_plan(plan, servers_address(&self->connection), &why) &&
               encode_sample(plan, operands->items[0], &why) && read_authorization(self, &why) &&
               open_sessions(self, &why) && load_run(plan, self->sessions, &self->tally, &why);
    signal(SIGPIPE, on_broken_pipe);
    if (!ran)
        return complain("%s", why.message);
    (self->json ? load_report_json : load_report_text)(plan, &self->tally);
    return self->tally.failed == 0 ||
           complain("%" PRIu64 " calls failed; the first: %s", self->tally.failed,
                    self->tally.first_failure.message);
}

int load_main(int argc, char **argv) {
    load self = {.plan = {.size = 256,
                          .documents = 256,
                          .chunks = 16,
                          .connections = 2,
                          .in_flight = 16,
                          .threads = 1,
                          .duration = 5,
                          .warm_up = 0.5}};
    const option_group groups[] = {PATTERN_OPTION_GROUPS(&self.patterns),
                                   {"Load", load_options, &self},
                                   pattern_file_option_group(&self.patterns),
                                   connection_option_group(&self.connection),
                                   {0}};
    const command_syntax syntax = {
        "load", "PATTERNS [OPTIONS] FILE",
        "Sends pieces of FILE to a server, and reports calls/s, GB/s and latency percentiles.\n"
        "Exits with 0 if every call succeeded, or else 2.\n",
        "trawl load --set secrets sample.log\n"
        "trawl load -f words.txt --call stream --size 1048576 --in-flight 2 book.txt\n"
        "trawl load --set secrets --rate 2000 --duration 60 --json sample.log\n",
        .groups = groups};
    string_list operands = {0};
    int status;
    if (options_parse(&syntax, argc, argv, &operands, &status))
        status = measure(&self, &operands) ? EXIT_OK : EXIT_TROUBLE;
    for (size_t index = 0; index < MAX_CONNECTIONS; index++)
        load_session_close(self.sessions[index]);
    byte_buffer_free(&self.plan.bodies);
    byte_buffer_free(&self.authorization);
    trawl_list_free(self.list);
    pattern_arguments_free(&self.patterns);
    string_list_free(&operands);
    return status;
}
