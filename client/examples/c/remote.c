/* Scans on a server, or on several, through libtrawl-client.
 *
 *   cc remote.c $(pkg-config --cflags --libs trawl-client) -o remote
 *   ./remote 127.0.0.1:7411 */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <trawl_client.h>

static const char *const names[] = {"Holmes", "Watson"};

static int print_result(void *context, const trawl_client_result *result) {
    for (size_t index = 0; index < result->count; index++) {
        const trawl_match *match = &result->matches[index];
        printf("%s %zu: %s %" PRIu64 "-%" PRIu64 "\n", (const char *)context, result->document,
               names[match->pattern], match->start, match->end);
    }
    return 0;
}

static trawl_client_status scan(trawl_client_set *set, trawl_client_error *error) {
    const trawl_client_bytes documents[] = {{"Mr Holmes", 9}, {"Dr Watson", 9}};
    trawl_client_stream *stream = NULL;
    trawl_client_status status =
        trawl_client_scan(set, "Holmes and Watson", 17, NULL, print_result, "scan", error);
    if (status == TRAWL_CLIENT_OK)
        status = trawl_client_scan_batch(set, documents, 2, NULL, print_result, "batch", error);
    if (status == TRAWL_CLIENT_OK)
        status = trawl_client_scan_stream(set, NULL, print_result, "stream", &stream, error);
    if (status == TRAWL_CLIENT_OK)
        status = trawl_client_stream_write(stream, "My dear Wat", 11, error);
    if (status == TRAWL_CLIENT_OK)
        status = trawl_client_stream_write(stream, "son", 3, error);
    if (status == TRAWL_CLIENT_OK)
        status = trawl_client_stream_end(stream, error);
    trawl_client_stream_free(stream);
    return status;
}

int main(int argc, char **argv) {
    trawl_list *list;
    trawl_status listed = trawl_list_new(&list, NULL);
    for (size_t index = 0; listed == TRAWL_OK && index < sizeof names / sizeof *names; index++)
        listed = trawl_list_add_literal(list, names[index], strlen(names[index]), NULL);

    trawl_client_options options = TRAWL_CLIENT_OPTIONS_INIT;
    options.address = argc > 1 ? argv[1] : NULL;
    options.timeout_ms = 30000;
    trawl_client *client = NULL;
    trawl_client_set *set = NULL; /* sends the list to any server that lacks it */
    trawl_client_error error = {.message = "out of memory"};
    int failed = listed != TRAWL_OK ||
                 trawl_client_new(&options, &client, &error) != TRAWL_CLIENT_OK ||
                 trawl_client_set_new(client, NULL, list, &set, &error) != TRAWL_CLIENT_OK ||
                 scan(set, &error) != TRAWL_CLIENT_OK;
    if (failed)
        fprintf(stderr, "remote: %s\n", error.message);
    trawl_client_set_free(set);
    trawl_client_free(client);
    trawl_list_free(list);
    return failed;
}
