/* Embeds libtrawl: compiles a list, scans a text whole, then scans it again in chunks.
 *
 *   cc embed.c $(pkg-config --cflags --libs trawl) -o embed */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <trawl.h>

static const char *const words[] = {"he", "she", "his", "hers"};

static int print_matches(void *context, const trawl_batch *batch) {
    for (size_t index = 0; index < batch->count; index++) {
        const trawl_match *match = &batch->matches[index];
        printf("%s: %s %" PRIu64 "-%" PRIu64 "\n", (const char *)context, words[match->pattern],
               match->start, match->end);
    }
    return 0;
}

static trawl_status compile(trawl_set **set, trawl_error *error) {
    trawl_list *list;
    trawl_status status = trawl_list_new(&list, error);
    for (size_t index = 0; status == TRAWL_OK && index < sizeof words / sizeof *words; index++)
        status = trawl_list_add_literal(list, words[index], strlen(words[index]), error);
    if (status == TRAWL_OK)
        status = trawl_compile(list, NULL, set, error);
    trawl_list_free(list);
    return status;
}

static trawl_status scan_chunks(const trawl_set *set, trawl_scanner *scanner, trawl_error *error) {
    trawl_stream *stream;
    trawl_status status = trawl_stream_new(set, NULL, &stream, error);
    if (status == TRAWL_OK)
        status = trawl_stream_write(stream, scanner, "ush", 3, print_matches, "stream", error);
    if (status == TRAWL_OK)
        status = trawl_stream_write(stream, scanner, "ers", 3, print_matches, "stream", error);
    if (status == TRAWL_OK)
        status = trawl_stream_end(stream, scanner, print_matches, "stream", error);
    trawl_stream_free(stream);
    return status;
}

int main(void) {
    trawl_error error;
    trawl_set *set = NULL;         /* can be shared between threads */
    trawl_scanner *scanner = NULL; /* one for each thread */
    trawl_status status = compile(&set, &error);
    if (status == TRAWL_OK)
        status = trawl_scanner_new(set, &scanner, &error);
    if (status == TRAWL_OK)
        status = trawl_scan(scanner, "ushers", 6, NULL, print_matches, "scan", &error);
    if (status == TRAWL_OK)
        status = scan_chunks(set, scanner, &error);
    if (status != TRAWL_OK)
        fprintf(stderr, "embed: %s\n", error.message);
    trawl_scanner_free(scanner);
    trawl_set_free(set);
    return status == TRAWL_OK ? 0 : 1;
}
