#include "http/origins.h"

#include <arpa/inet.h>
#include <common/text.h>
#include <stdio.h>
#include <strings.h>

typedef struct host_name {
    char text[256];
} host_name;

/* "Example.org.:80" gives "Example.org", and "[::1]:80" gives "::1". "" if it is malformed. */
static host_name name_of_host(const char *host, size_t size) {
    host_name name = {""};
    const char *end = host + size, *port = end;
    while (port > host && port[-1] >= '0' && port[-1] <= '9')
        port--;
    if (port > host && port[-1] == ':')
        end = port - 1;
    if (end - host > 2 && *host == '[' && end[-1] == ']') {
        host++;
        end--;
    } else if (end > host && end[-1] == '.') {
        end--;
    }
    if ((size_t)(end - host) < sizeof name.text)
        memcpy(name.text, host, (size_t)(end - host));
    return name;
}

/* Takes the next entry of a list with commas between. False at its end. */
static bool next_entry(const char **list, const char **entry, size_t *length) {
    if (!*list)
        return false;
    *entry = *list + strspn(*list, ", ");
    *length = strcspn(*entry, ", ");
    *list = *entry + *length;
    return *length > 0;
}

static bool is_wildcard(const char *entry, size_t length) {
    return length == 1 && *entry == '*';
}

bool origin_policy_check(const origin_policy *self, failure *why) {
    const char *entry;
    size_t length;
    for (const char *list = self->hosts; next_entry(&list, &entry, &length);)
        if (!is_wildcard(entry, length) && strcspn(entry, "/*") < length)
            return fail(why, INVALID_ARGUMENT,
                        "--http-allow-host has '%s', but takes whole host names, such as "
                        "trawl.example.org, or *",
                        text_show_bytes(entry, length).text);
    for (const char *list = self->origins; next_entry(&list, &entry, &length);) {
        size_t scheme = strcspn(entry, ":");
        bool is_origin = scheme + 3 < length && strncmp(entry + scheme, "://", 3) == 0 &&
                         scheme + 3 + strcspn(entry + scheme + 3, "/*") >= length;
        if (!is_origin && !is_wildcard(entry, length))
            return fail(why, INVALID_ARGUMENT,
                        "--http-allow-origin has '%s', but takes origins without a path, such as "
                        "https://app.example.org, or *",
                        text_show_bytes(entry, length).text);
    }
    return true;
}

/* No site can rebind an address. Beyond loopback any is taken, since a container or a NAT is
 * reached under one that it does not know. */
static bool is_own_address(const origin_policy *self, const char *name) {
    struct in_addr four;
    struct in6_addr six;
    if (inet_pton(AF_INET, name, &four) == 1)
        return !self->is_local || ntohl(four.s_addr) >> 24 == IN_LOOPBACKNET;
    return inet_pton(AF_INET6, name, &six) == 1 && (!self->is_local || IN6_IS_ADDR_LOOPBACK(&six));
}

static bool is_own_name(const origin_policy *self, const char *name, const credentials *secured) {
    if (strcasecmp(name, "localhost") == 0 || is_own_address(self, name))
        return true;
    const char *entry;
    size_t length;
    for (const char *list = self->hosts; next_entry(&list, &entry, &length);)
        if (is_wildcard(entry, length) || strcasecmp(name, name_of_host(entry, length).text) == 0)
            return true;
    return *name && (strcasecmp(name, name_of_host(self->listen, strlen(self->listen)).text) == 0 ||
                     (secured && credentials_name(secured, name)));
}

bool origin_check_host(const origin_policy *self, const char *host, const credentials *secured,
                       failure *why) {
    /* A browser always sends one. */
    if (!host || is_own_name(self, name_of_host(host, strlen(host)).text, secured))
        return true;
    return fail(why, PERMISSION_DENIED,
                "Host is '%s', which is not a name of this server; to serve it, add it to "
                "--http-allow-host",
                text_show(host).text);
}

/* Either scheme, since a proxy in front may be the one that speaks TLS. */
static bool is_same_site(const char *origin, const char *host) {
    const char *name = strstr(origin, "://");
    return host && name && strncmp(origin, "http", 4) == 0 && strcasecmp(name + 3, host) == 0;
}

bool origin_check_site(const origin_policy *self, const char *origin, const char *host,
                       bool *is_guest, failure *why) {
    if (!origin || is_same_site(origin, host))
        return true;
    const char *entry;
    size_t length;
    for (const char *list = self->origins; !*is_guest && next_entry(&list, &entry, &length);)
        *is_guest = is_wildcard(entry, length) ||
                    (strlen(origin) == length && strncasecmp(origin, entry, length) == 0);
    return *is_guest || fail(why, PERMISSION_DENIED,
                             "the request comes from a page at '%s'; to let that site use this "
                             "server, add it to --http-allow-origin",
                             text_show(origin).text);
}
