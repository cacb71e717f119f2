/* Prints how many matches the server in the first argument finds. */
#include <inttypes.h>
#include <stdio.h>
#include <trawl_client.h>

static int print_count(void *context, const trawl_client_result *result) {
    (void)context;
    printf("%" PRIu64 "\n", result->match_count);
    return 0;
}

int main(int argc, char **argv) {
    trawl_client_options options = TRAWL_CLIENT_OPTIONS_INIT;
    options.address = argc > 1 ? argv[1] : NULL;
    trawl_client_error error = {.message = "cannot make the list"};
    trawl_list *list = NULL;
    trawl_client *client = NULL;
    trawl_client_set *set = NULL;
    int failed = trawl_list_new(&list, NULL) || trawl_list_add_literal(list, "ana", 3, NULL) ||
                 trawl_client_new(&options, &client, &error) ||
                 trawl_client_set_new(client, NULL, list, &set, &error) ||
                 trawl_client_scan(set, "banana", 6, NULL, print_count, NULL, &error);
    if (failed)
        fprintf(stderr, "remote: %s\n", error.message);
    trawl_client_set_free(set);
    trawl_client_free(client);
    trawl_list_free(list);
    return failed;
}
