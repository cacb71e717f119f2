/* Keeps servers busy through one shared client, and checks every reply against libtrawl.
 *
 *   fleet-traffic ADDRESS PATTERN_FILE [SET_NAME]
 *
 * It answers each line on standard input with its totals, and stops at the end of that input. */
#include "common/pattern_file.h"
#include "oracle.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

enum {
    THREADS = 5, /* the first one streams */
    DOCUMENTS = 4,
    CHUNKS = 40,
    PIECE_BYTES = 500,
    LIFETIME_SECONDS = 240
};

typedef struct caller {
    pthread_t thread;
    bool streams;
    uint64_t seed;
    trawl_scanner *scanner;
    byte_buffer text, expected, actual;
    trawl_client_error error;
} caller;

static trawl_list *list;
static trawl_client_set *set;
static atomic_bool stopping;
static atomic_ulong answered, lost, streamed, broken, wrong;

static void expect_matches(caller *self, const void *data, size_t size) {
    trawl_scan(self->scanner, data, size, NULL, oracle_record_batch, &self->expected, NULL);
}

static trawl_client_status scan(caller *self) {
    oracle_text(list, PIECE_BYTES, &self->seed, &self->text);
    expect_matches(self, self->text.data, self->text.size);
    return trawl_client_scan(set, self->text.data, self->text.size, NULL, oracle_record_result,
                             &self->actual, &self->error);
}

static trawl_client_status scan_batch(caller *self) {
    oracle_text(list, DOCUMENTS * PIECE_BYTES, &self->seed, &self->text);
    trawl_client_bytes documents[DOCUMENTS];
    for (size_t index = 0; index < DOCUMENTS; index++) {
        documents[index] = (trawl_client_bytes){self->text.data + index * PIECE_BYTES, PIECE_BYTES};
        expect_matches(self, documents[index].data, PIECE_BYTES);
    }
    return trawl_client_scan_batch(set, documents, DOCUMENTS, NULL, oracle_record_result,
                                   &self->actual, &self->error);
}

static trawl_client_status redact(caller *self) {
    const trawl_rewrite_options options = {sizeof options, .action = TRAWL_ACTION_REDACT};
    oracle_text(list, PIECE_BYTES, &self->seed, &self->text);
    trawl_rewrite(self->scanner, self->text.data, self->text.size, &options, oracle_record_output,
                  &self->expected, NULL, NULL);
    return trawl_client_rewrite(set, self->text.data, self->text.size, &options,
                                oracle_record_output, &self->actual, NULL, &self->error);
}

/* Only the status of the end is looked at, since that alone must tell a short result. */
static trawl_client_status scan_stream(caller *self) {
    oracle_text(list, CHUNKS * PIECE_BYTES, &self->seed, &self->text);
    expect_matches(self, self->text.data, self->text.size);
    trawl_client_stream *stream;
    trawl_client_status status = trawl_client_scan_stream(set, NULL, oracle_record_result,
                                                          &self->actual, &stream, &self->error);
    if (status != TRAWL_CLIENT_OK)
        return status;
    for (size_t index = 0; index < CHUNKS; index++)
        trawl_client_stream_write(stream, self->text.data + index * PIECE_BYTES, PIECE_BYTES, NULL);
    status = trawl_client_stream_end(stream, &self->error);
    trawl_client_stream_free(stream);
    return status;
}

static void *keep_calling(void *context) {
    static trawl_client_status (*const unary[])(caller *) = {scan, scan_batch, redact};
    caller *self = context;
    while (!stopping) {
        self->text.size = self->expected.size = self->actual.size = 0;
        trawl_client_status status =
            (self->streams ? scan_stream : unary[oracle_random(&self->seed) % 3])(self);
        if (status == TRAWL_CLIENT_OK) {
            wrong += !oracle_agrees(&self->expected, &self->actual);
            ++*(self->streams ? &streamed : &answered);
        } else {
            wrong += !oracle_begins_with(&self->expected, &self->actual);
            ++*(self->streams ? &broken : &lost);
            fprintf(stderr, "%s: %s: %s\n", self->streams ? "stream" : "call",
                    trawl_client_status_name(status), self->error.message);
        }
    }
    trawl_scanner_free(self->scanner);
    byte_buffer_free(&self->text);
    byte_buffer_free(&self->expected);
    byte_buffer_free(&self->actual);
    return NULL;
}

static void print_totals(void) {
    printf("{\"answered\":%lu,\"lost\":%lu,\"streamed\":%lu,\"broken\":%lu,\"wrong\":%lu}\n",
           +answered, +lost, +streamed, +broken, +wrong);
    fflush(stdout);
}

int main(int argc, char **argv) {
    alarm(LIFETIME_SECONDS);
    if (argc < 3)
        return 2;
    const char *name = argv[3];
    const trawl_client_options options = {sizeof options, .address = argv[1]};
    trawl_client *client;
    trawl_set *local;
    list = pattern_file_read(argv[2], &(pattern_options){0}, &(failure){0});
    if (!list || trawl_compile(list, NULL, &local, NULL) != TRAWL_OK ||
        trawl_client_new(&options, &client, NULL) != TRAWL_CLIENT_OK ||
        trawl_client_set_new(client, name, name ? NULL : list, &set, NULL) != TRAWL_CLIENT_OK)
        return 2;

    static caller callers[THREADS];
    for (size_t index = 0; index < THREADS; index++) {
        caller *each = &callers[index];
        *each = (caller){.streams = index == 0, .seed = index};
        if (trawl_scanner_new(local, &each->scanner, NULL) != TRAWL_OK ||
            pthread_create(&each->thread, NULL, keep_calling, each) != 0)
            return 2;
    }
    for (char line[16]; fgets(line, sizeof line, stdin);)
        print_totals();
    stopping = true;
    for (size_t index = 0; index < THREADS; index++)
        pthread_join(callers[index].thread, NULL);
    print_totals();
    trawl_client_set_free(set);
    trawl_client_free(client);
    trawl_set_free(local);
    trawl_list_free(list);
    return 0;
}
