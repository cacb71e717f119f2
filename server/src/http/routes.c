#include "http/routes.h"

#include "http/assets.h"
#include "http/matching.h"
#include "http/request.h"
#include "http/sets.h"

static void route_health(rpc_call *call, void *service) {
    (void)service;
    http_request *request = request_of(call);
    if (request->health->draining) {
        (void)fail(rpc_failure(call), UNAVAILABLE, "the server is draining");
    } else if (!request->health->ready) {
        (void)fail(rpc_failure(call), UNAVAILABLE, "the server is still loading its sets");
    } else {
        byte_buffer_append_string(&request->json, "{\"status\":\"serving\"");
        request_reply_json(request);
    }
}

#define ASSET_HANDLER(handler, asset, content_type)                                                \
    static void handler(rpc_call *call, void *service) {                                           \
        (void)service;                                                                             \
        request_of(call)->reply = (http_reply){.type = (content_type), .body = (asset)};           \
    }

ASSET_HANDLER(route_page, embedded_index_html, "text/html; charset=utf-8")
ASSET_HANDLER(route_style, embedded_page_css, "text/css; charset=utf-8")
ASSET_HANDLER(route_script, embedded_page_js, "text/javascript; charset=utf-8")
ASSET_HANDLER(route_icon, embedded_icon_svg, "image/svg+xml")
ASSET_HANDLER(route_openapi, embedded_openapi_json, "application/json")

#define ROUTE(route_verb, route_path, role, handler)                                               \
    .verb = (route_verb), .path = (route_path),                                                    \
    .method = {route_verb " " route_path, RPC_UNARY, role, handler}

/* A list on trial is compiled like any other, so it takes the same role. */
const http_route http_routes[] = {
    {ROUTE("POST", "/v1/sets/{name}/scan", ROLE_SCAN, route_scan)},
    {ROUTE("POST", "/v1/sets/{name}/scan-batch", ROLE_SCAN, route_scan_batch)},
    {ROUTE("POST", "/v1/sets/{name}/replace", ROLE_SCAN, route_replace)},
    {ROUTE("POST", "/v1/sets/{name}/redact", ROLE_SCAN, route_redact)},
    {ROUTE("GET", "/v1/sets", ROLE_SCAN, route_list_sets)},
    {ROUTE("POST", "/v1/sets", ROLE_ADMIN, route_put_set)},
    {ROUTE("GET", "/v1/sets/{name}", ROLE_SCAN, route_get_set)},
    {ROUTE("PUT", "/v1/sets/{name}", ROLE_ADMIN, route_put_set)},
    {ROUTE("PATCH", "/v1/sets/{name}", ROLE_ADMIN, route_patch_set)},
    {ROUTE("DELETE", "/v1/sets/{name}", ROLE_ADMIN, route_delete_set)},
    {ROUTE("POST", "/v1/try/scan", ROLE_ADMIN, route_try_scan)},
    {ROUTE("POST", "/v1/try/replace", ROLE_ADMIN, route_try_replace)},
    {ROUTE("POST", "/v1/try/redact", ROLE_ADMIN, route_try_redact)},
    /* A load balancer asks under a name of its own, and the answer tells no secret. */
    {ROUTE("GET", "/healthz", ROLE_NONE, route_health), .takes_any_host = true},
    {ROUTE("GET", "/openapi.json", ROLE_NONE, route_openapi)},
    {ROUTE("GET", "/", ROLE_NONE, route_page)},
    {ROUTE("GET", "/page.css", ROLE_NONE, route_style)},
    {ROUTE("GET", "/page.js", ROLE_NONE, route_script)},
    {ROUTE("GET", "/icon.svg", ROLE_NONE, route_icon)},
    {.method = {"other HTTP", RPC_UNARY, ROLE_NONE, NULL}}};

const size_t http_route_count = sizeof http_routes / sizeof *http_routes;

static bool has_path(const http_route *route, const char *path, route_match *found) {
    const char *wanted = route->path;
    size_t prefix = strcspn(wanted, "{"), length = 0;
    if (strncmp(path, wanted, prefix) != 0)
        return false;
    path += prefix;
    wanted += prefix;
    if (*wanted) {
        wanted += strlen("{name}");
        length = strcspn(path, "/");
        if (length == 0)
            return false;
    }
    if (strcmp(path + length, wanted) != 0)
        return false;
    length = length < sizeof found->name ? length : sizeof found->name - 1;
    memcpy(found->name, path, length);
    found->name[length] = '\0';
    return true;
}

bool route_find(route_match *found, const char *verb, const char *path) {
    if (strcmp(verb, "HEAD") == 0) /* libmicrohttpd leaves out the body */
        verb = "GET";
    found->name[0] = found->verbs[0] = '\0';
    for (found->route = http_routes; found->route->verb; found->route++) {
        const char *own = found->route->verb;
        if (!has_path(found->route, path, found))
            continue;
        if (strcmp(verb, own) == 0)
            return true;
        size_t used = strlen(found->verbs);
        snprintf(found->verbs + used, sizeof found->verbs - used, "%s%s", used ? ", " : "",
                 strcmp(own, "GET") == 0 ? "GET, HEAD" : own);
    }
    return false;
}
