/* The parser of addresses, against inet_pton: as a pattern, and in a text, wherever that is cut. */
#include "support/cuts.h"
#include "support/problem.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_ADDRESS_BYTES = 80,
    MAX_OCTET_DIGITS = 8
};

static void require(bool condition) {
    if (!condition)
        abort();
}

/* inet_pton refuses leading zeros in a dotted address, so they are dropped first. */
static void drop_leading_zeros(char *text) {
    char *octet = strrchr(text, ':') ? strrchr(text, ':') + 1 : text;
    if (!strchr(octet, '.'))
        return;
    while (octet) {
        while (octet[0] == '0' && isdigit((unsigned char)octet[1]) &&
               strspn(octet, "0123456789") <= MAX_OCTET_DIGITS)
            memmove(octet, octet + 1, strlen(octet));
        octet = strchr(octet, '.') ? strchr(octet, '.') + 1 : NULL;
    }
}

/* Writes the usual spelling, if the text is an address. */
static bool respell(const uint8_t *data, size_t size, char spelled[MAX_ADDRESS_BYTES]) {
    if (size >= MAX_ADDRESS_BYTES || memchr(data, 0, size))
        return false;
    memcpy(spelled, data, size);
    spelled[size] = 0;
    drop_leading_zeros(spelled);
    const int family = strchr(spelled, ':') ? AF_INET6 : AF_INET;
    struct in6_addr address;
    return inet_pton(family, spelled, &address) == 1 &&
           inet_ntop(family, &address, spelled, MAX_ADDRESS_BYTES);
}

static buffer scan(cutting job, view text) {
    job.text = text;
    job.most_splits = 3;
    job.chance = &(dice){.state = text.size};
    buffer matches = {0};
    require(answer_at_every_cut(&job, (request){0}, &matches));
    return matches;
}

static buffer find_all_addresses(view text) {
    static cutting job;
    if (!job.set)
        job = cutting_open(make_list(&(problem){
            PATTERNS(KIND("0.0.0.0/0", EXACT, ADDRESS), KIND("::/0", EXACT, ADDRESS)), {0}}));
    return scan(job, text);
}

/* It must be an address, and match its usual spelling. */
static void check_match(const uint8_t *data, size_t size) {
    char spelled[MAX_ADDRESS_BYTES];
    require(respell(data, size, spelled));
    const trawl_pattern pattern = {sizeof pattern, spelled, strlen(spelled),
                                   .boundary = TRAWL_BOUNDARY_ADDRESS};
    cutting job = cutting_open(make_list(&(problem){&pattern, 1, {0}}));
    buffer matches = scan(job, (view){data, size});
    cutting_close(&job);
    require(matches.size == sizeof(full_match));
    buffer_free(&matches);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!size)
        return 0;
    char spelled[MAX_ADDRESS_BYTES];
    const bool is_address = respell(data, size, spelled);
    const bool is_accepted = trawl_indicator_boundary(data, size) == TRAWL_BOUNDARY_ADDRESS;
    require(is_accepted == is_address || memchr(data, '/', size));
    buffer matches = find_all_addresses((view){data, size});
    require(matches.size || !is_address);
    for (size_t at = 0; at < matches.size; at += sizeof(full_match)) {
        full_match match;
        memcpy(&match, matches.data + at, sizeof match);
        check_match(data + match.start, match.end - match.start);
    }
    buffer_free(&matches);
    return 0;
}
