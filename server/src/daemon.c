#include "daemon.h"

#include "host/cgroup.h"
#include "http/door.h"
#include "monitor/http.h"
#include "monitor/metrics.h"
#include "rpc/server.h"
#include "rpc/transport.h"
#include "service/health.h"
#include "service/reflection.h"
#include "shims/accept.h"
#include "shims/linger.h"

#include <signal.h>
#include <sys/resource.h>

#define SWEEP_INTERVAL (100 * MILLISECOND)
#define REFUSAL_LOG_INTERVAL (10 * SECOND)
#define DRAIN_STEP (10 * MILLISECOND)
#define LULL (50 * MILLISECOND)
#define LONGEST_WAIT_FOR_LULL SECOND

enum {
    PROBE_BUFFER_BYTES = 32 << 20
};

typedef struct parts {
    config *settings;
    sigset_t signals;
    address main_address;
    address health_address;
    address metrics_address;
    address http_address;
    placement placement;
    tls *tls;
    tokens *tokens;
    set_sources *sources;
    catalog *sets;
    matcher matcher;
    health health;
    rpc_service main_services[4];
    rpc_service probe_services[2];
    rpc_server *server;
    http_door *http_door; /* NULL without --http-listen */
    metrics metrics;
    http_server http;
    nanoseconds next_reload;
    uint64_t logged_refusals;
    nanoseconds next_refusal_log;
    nanoseconds drain_ends; /* 0 if the stop is not to wait for anything */
    bool drained_calls;     /* it waited for a stream, or for a call that was not about to end */
} parts;

/* ---- Starting ---- */

static void prepare_process(parts *self) {
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* a limit on file size is then a failed write, like a full disk */
    sigemptyset(&self->signals);
    sigaddset(&self->signals, SIGTERM);
    sigaddset(&self->signals, SIGINT);
    sigaddset(&self->signals, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &self->signals, NULL);
    transport_tune_heap();
    /* Each connection takes a descriptor, and the usual soft limit is only 1,024. */
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0) {
        files.rlim_cur = files.rlim_max;
        setrlimit(RLIMIT_NOFILE, &files);
    }
}

static bool check_exposure(const config *settings, const address *where, failure *why) {
    bool authenticates = settings->token_file || settings->tls_client_ca;
    if (address_is_local(where))
        return true;
    if (!authenticates && !settings->insecure)
        return fail(why, INVALID_ARGUMENT,
                    "anyone who can reach %s could scan, and read or change every set: give "
                    "--token-file or --tls-client-ca, or accept that with --insecure",
                    address_show(where).text);
    if (!authenticates)
        log_warning("--insecure: anyone who can reach the port can read and change every set");
    else if (!settings->tls_cert)
        log_warning("without --tls-cert, tokens and inputs cross the network unencrypted");
    return true;
}

static bool check_addresses(parts *self, failure *why) {
    const config *settings = self->settings;
    return address_parse(&self->main_address, settings->listen, why) &&
           (!settings->health_listen ||
            address_parse(&self->health_address, settings->health_listen, why)) &&
           (!settings->metrics_listen ||
            address_parse(&self->metrics_address, settings->metrics_listen, why)) &&
           check_exposure(settings, &self->main_address, why) &&
           (!settings->http_listen ||
            (address_parse(&self->http_address, settings->http_listen, why) &&
             check_exposure(settings, &self->http_address, why)));
}

/* A TRAWL_ISA that this CPU lacks should stop the start, not fail each compile. */
static bool check_engine(failure *why) {
    trawl_list *list = NULL;
    trawl_set *set = NULL;
    trawl_error error;
    bool works = trawl_list_new(&list, &error) == TRAWL_OK &&
                 trawl_compile(list, NULL, &set, &error) == TRAWL_OK;
    if (works)
        log_info("starting", LOG_TEXT("version", trawl_version()),
                 LOG_TEXT("isa", trawl_set_describe(set)->isa));
    trawl_set_free(set);
    trawl_list_free(list);
    return works || fail_engine(why, &error);
}

/* Each door has workers of its own, and each of those keeps its own scanners. */
static size_t scanning_threads(const parts *self) {
    return self->placement.workers * (self->settings->http_listen ? 2 : 1);
}

/* Fits the workers and the default limits to what the machine, or the container, allows. */
static bool share_machine(parts *self, failure *why) {
    config *settings = self->settings;
    if (!placement_plan(&self->placement, settings->workers, cpu_quota(""), !settings->no_pin, why))
        return false;
    placement_log(&self->placement);
    uint64_t memory = memory_limit("");
    config_fit_memory(settings, memory, scanning_threads(self));
    const limits *bounds = &settings->limits;
    if (memory > 0)
        log_info("memory shared out", LOG_NUMBER("limit", memory),
                 LOG_NUMBER("sets", bounds->set_memory),
                 LOG_NUMBER("compiles", bounds->compile_memory),
                 LOG_NUMBER("buffers", bounds->buffer_memory),
                 LOG_NUMBER("scanners", bounds->scanner_memory),
                 LOG_NUMBER("message", bounds->message_bytes));
    return true;
}

static bool open_files(parts *self, failure *why) {
    const config *settings = self->settings;
    if (settings->tls_cert && !(self->tls = tls_open(settings->tls_cert, settings->tls_key,
                                                     settings->tls_client_ca, why)))
        return false;
    if (settings->token_file && !(self->tokens = tokens_open(settings->token_file, why)))
        return false;
    if (!(self->sources = sources_open(settings, why)))
        return false;
    self->sets = sources_catalog(self->sources);
    return true;
}

static bool start_server(parts *self, failure *why) {
    const config *settings = self->settings;
    if (!matcher_init(&self->matcher, &settings->limits, self->sets, scanning_threads(self), why))
        return false;
    self->health.ready = sources_ready(self->sources);
    self->main_services[0] = matcher_service(&self->matcher);
    self->main_services[1] = self->probe_services[0] =
        health_service(&self->health, &settings->limits);
    self->main_services[2] = reflection_service();
    rpc_settings wanted = {&settings->limits, &self->placement, settings->compile_threads,
                           self->tokens};
    return (self->server = rpc_server_new(&wanted, why)) &&
           rpc_server_listen(self->server, &self->main_address, self->tls,
                             settings->limits.buffer_memory, self->main_services, why) &&
           (!settings->health_listen ||
            rpc_server_listen(self->server, &self->health_address, NULL, PROBE_BUFFER_BYTES,
                              self->probe_services, why)) &&
           rpc_server_start(self->server, why);
}

static bool start_http(parts *self, failure *why) {
    http_settings wanted = {.config = self->settings,
                            .placement = &self->placement,
                            .shared = rpc_server_shared(self->server),
                            .tls = self->tls,
                            .health = &self->health,
                            .service = &self->matcher,
                            .first_worker = self->placement.workers};
    return !self->settings->http_listen ||
           (self->http_door = http_door_open(&wanted, &self->http_address, why));
}

static bool start_metrics(parts *self, failure *why) {
    self->metrics = (metrics){.server = self->server,
                              .http_door = self->http_door,
                              .service = &self->matcher,
                              .sources = self->sources,
                              .start_time = time(NULL)};
    self->http = (http_server){.write_page = metrics_write, .context = &self->metrics};
    return !self->settings->metrics_listen || http_start(&self->http, &self->metrics_address, why);
}

static void announce(const parts *self) {
    const config *settings = self->settings;
    address_text shown = address_show(&self->main_address);
    log_info("ready", LOG_TEXT("address", shown.text),
             LOG_TEXT("tls", settings->tls_client_ca ? "mutual"
                             : settings->tls_cert    ? "on"
                                                     : "off"),
             LOG_TEXT("tokens", self->tokens ? "on" : "off"));
    byte_buffer lines = {0};
    const char *const titles[] = {"listening on ", "health on ", "metrics on ", "http on "};
    const address *addresses[] = {&self->main_address, &self->health_address,
                                  &self->metrics_address, &self->http_address};
    for (size_t index = 0; index < sizeof titles / sizeof *titles; index++) {
        if (addresses[index]->size > 0) {
            byte_buffer_append_string(&lines, titles[index]);
            byte_buffer_append_string(&lines, address_show(addresses[index]).text);
            byte_buffer_append_char(&lines, '\n');
        }
    }
    fputs(byte_buffer_string(&lines), stdout);
    fflush(stdout);
    byte_buffer_free(&lines);
}

/* ---- Running ---- */

static void note_reload_failure(parts *self, const char *message, const failure *why) {
    self->metrics.reload_failures++;
    log_error(message, LOG_TEXT("reason", why->message));
}

static void reload_access(parts *self, bool always) {
    failure tls_failure = {0}, token_failure = {0};
    if (self->tls && !tls_reload(self->tls, always, &tls_failure))
        note_reload_failure(self, "the TLS files are bad; the old ones stay", &tls_failure);
    if (self->tokens && !tokens_reload(self->tokens, always, &token_failure))
        note_reload_failure(self, "the token file is bad; the old tokens stay", &token_failure);
    self->next_reload = clock_now() + self->settings->reload_interval;
}

static void log_refusals(parts *self) {
    uint64_t refusals = accept_refusals();
    if (refusals == self->logged_refusals || clock_now() < self->next_refusal_log)
        return;
    log_warning("refusing connections for lack of descriptors; raise ulimit -n",
                LOG_NUMBER("connections", refusals - self->logged_refusals));
    self->logged_refusals = refusals;
    self->next_refusal_log = clock_now() + REFUSAL_LOG_INTERVAL;
}

/* Does the chores for about `time`. Returns false as soon as a signal asks to stop. */
static bool keep_house(parts *self, nanoseconds time) {
    nanoseconds until = time == INT64_MAX ? time : clock_now() + time;
    for (nanoseconds left; (left = until - clock_now()) > 0;) {
        struct timespec wait = clock_timespec(left < SWEEP_INTERVAL ? left : SWEEP_INTERVAL);
        int received = sigtimedwait(&self->signals, NULL, &wait);
        if (received == SIGTERM || received == SIGINT)
            return false;
        if (received == SIGHUP)
            sources_reload(self->sources);
        if (received == SIGHUP || clock_now() >= self->next_reload)
            reload_access(self, received == SIGHUP);
        self->health.ready = sources_ready(self->sources);
        catalog_sweep(self->sets);
        linger_sweep();
        log_refusals(self);
    }
    return true;
}

/* gRPC cancels the calls that it has not handed over when the ports close, so they close between
 * bursts if they can. Returns false as soon as a signal asks to stop. */
static bool wait_for_lull(parts *self, nanoseconds until) {
    while (clock_now() < until && clock_now() - rpc_server_load(self->server).last_arrival < LULL)
        if (!keep_house(self, DRAIN_STEP))
            return false;
    return true;
}

/* A second signal cuts it short. */
static void drain(parts *self) {
    log_info("draining", LOG_NUMBER("calls", rpc_server_load(self->server).calls));
    self->health.draining = true;
    bool patient = keep_house(self, self->settings->drain_delay);
    nanoseconds until = clock_now() + self->settings->drain_timeout;
    nanoseconds lull_ends = clock_now() + LONGEST_WAIT_FOR_LULL;
    patient = patient && wait_for_lull(self, lull_ends < until ? lull_ends : until);
    self->drained_calls = rpc_server_load(self->server).streams > 0;
    rpc_server_drain(self->server);
    http_door_drain(self->http_door);
    while (patient && clock_now() < until &&
           rpc_server_load(self->server).calls + self->health.watchers > 0) {
        patient = keep_house(self, DRAIN_STEP);
        self->drained_calls |= rpc_server_load(self->server).calls > 0;
    }
    uint64_t remaining = rpc_server_load(self->server).calls;
    if (remaining > 0)
        log_warning("cancelling the calls that remain", LOG_NUMBER("calls", remaining));
    self->drain_ends = patient ? until : 0;
}

/* An idle client may not notice for a long time that its connection has ended, so a server that had
 * no calls waits only for replies that are still on their way. */
static void wait_for_last_replies(parts *self) {
    while (clock_now() < self->drain_ends) {
        lingering left = linger_sweep();
        if ((self->drained_calls ? left.connections : left.still_sending) == 0 ||
            !keep_house(self, DRAIN_STEP))
            return;
    }
}

static void stop(parts *self) {
    if (self->http.daemon)
        address_unlink(&self->metrics_address);
    http_stop(&self->http);
    http_door_free(self->http_door);
    rpc_server_free(self->server);
    wait_for_last_replies(self);
    matcher_free(&self->matcher);
    sources_close(self->sources);
    tokens_free(self->tokens);
    tls_free(self->tls);
    placement_free(&self->placement);
}

bool daemon_run(const config *settings, failure *why) {
    config fitted = *settings;
    parts self = {.settings = &fitted};
    prepare_process(&self);
    bool started = check_addresses(&self, why) && check_engine(why) && share_machine(&self, why) &&
                   open_files(&self, why) && start_server(&self, why) && start_http(&self, why) &&
                   start_metrics(&self, why);
    if (started) {
        announce(&self);
        keep_house(&self, INT64_MAX);
        drain(&self);
    }
    stop(&self);
    if (started)
        log_info("stopped");
    return started;
}
