#include "http/routes.h"

#include <stdio.h>
#include <string.h>

#include "http/body.h"
#include "http/handlers.h"
#include "http/keys.h"
#include "http/query.h"
#include "http/reply.h"

#define ID_SEGMENT "{id}"

/* api/openapi.yaml describes each of these. */
const struct route routes[ROUTES_MAX] = {
    {"GET", "/jobs/{id}", handle_poll, "wait", .lane = LANE_READING},
    {"DELETE", "/jobs/{id}", handle_delete, .lane = LANE_STORE},
    {"GET", "/jobs", handle_list, "status, limit, cursor", .lane = LANE_READING},
    {"POST", "/jobs", handle_submit, .takes_request = true},
    {"POST", "/jobs/{id}/cancel", handle_cancel, .lane = LANE_STORE},
    {"GET", "/jobs/{id}/request", handle_request, .lane = LANE_STORE},
    {"GET", "/jobs/{id}/solution", handle_solution, "format", .lane = LANE_QUICK},
    {"GET", "/jobs/{id}/trace", handle_trace, .lane = LANE_STORE},
    {"GET", "/jobs/{id}/events", handle_events, .lane = LANE_READING},
    {"POST", "/evaluate", handle_evaluate, .takes_request = true},
    {"GET", "/metrics", handle_metrics, .lane = LANE_READING},
    {"GET", "/healthz", handle_health, .needs_no_key = true},
    {"GET", "/readyz", handle_readiness, .needs_no_key = true},
    {"GET", "/openapi.json", handle_specification, .needs_no_key = true},
    {"GET", "/", handle_page, .needs_no_key = true},
    {"GET", "/assets/{id}", handle_asset, .needs_no_key = true},
};

/* Fills in the exchange's id on the way. */
static bool path_matches(const char *pattern, const char *path, struct exchange *exchange)
{
    const char *hole = strstr(pattern, ID_SEGMENT);
    if (!hole)
        return strcmp(pattern, path) == 0;
    if (strncmp(pattern, path, hole - pattern) != 0)
        return false;
    const char *id = path + (hole - pattern);
    size_t length = strcspn(id, "/");
    snprintf(exchange->id, sizeof exchange->id, "%.*s", (int)length, id);
    return length > 0 && strcmp(id + length, hole + strlen(ID_SEGMENT)) == 0;
}

static void refuse(struct exchange *exchange, const char *path)
{
    char allowed[64] = "";
    for (const struct route *route = routes; route->path; route++) {
        size_t used = strlen(allowed);
        if (path_matches(route->path, path, exchange))
            snprintf(allowed + used, sizeof allowed - used, "%s%s", used ? ", " : "",
                     strcmp(route->method, "GET") == 0 ? "GET, HEAD" : route->method);
    }
    if (!*allowed) {
        reply_problem(exchange, MHD_HTTP_NOT_FOUND,
                      "there is no route %.200s; /openapi.json lists the routes", path);
        return;
    }
    reply_problem(exchange, MHD_HTTP_METHOD_NOT_ALLOWED, "this route takes only %s", allowed);
    reply_header(exchange, MHD_HTTP_HEADER_ALLOW, allowed);
}

static const struct route *find_route(struct exchange *exchange, const char *method,
                                      const char *path)
{
    if (strcmp(method, "HEAD") == 0)
        method = "GET"; /* libmicrohttpd leaves the body out */
    for (const struct route *route = routes; route->path; route++) {
        if (strcmp(route->method, method) == 0 && path_matches(route->path, path, exchange))
            return route;
    }
    return NULL;
}

static bool admit(struct exchange *exchange)
{
    const struct keys *keys = exchange->service->config.keys;
    if (!keys || exchange->route->needs_no_key)
        return true;
    exchange->client = keys_client(keys, exchange_header(exchange, MHD_HTTP_HEADER_AUTHORIZATION));
    if (exchange->client && connection_assign(exchange->connection, exchange->client))
        return true;
    if (exchange->client) {
        reply_no_memory(exchange);
        return false;
    }
    reply_problem(exchange, MHD_HTTP_UNAUTHORIZED,
                  "this needs a valid key, sent as Authorization: Bearer <key>");
    reply_header(exchange, MHD_HTTP_HEADER_WWW_AUTHENTICATE, "Bearer");
    return false;
}

/* Before every route with an {id}, so that no handler can forget it. */
static void check_owner(struct exchange *exchange)
{
    struct faults faults = {0};
    enum jobs_result result =
        jobs_check_owner(exchange->service->jobs, exchange->id, exchange->client, &faults);
    if (result == JOBS_OK)
        exchange_then(exchange, exchange->route->lane, exchange->route->handler);
    else
        reply_failure(exchange, result, &faults);
}

void routes_dispatch(struct exchange *exchange)
{
    struct faults faults = {0};
    exchange->route = find_route(exchange, exchange->method, exchange->path);
    if (!exchange->route)
        refuse(exchange, exchange->path);
    else if (!admit(exchange))
        return;
    else if (!query_read(exchange, &faults))
        reply_faults(exchange, &faults);
    else if (exchange->client && strstr(exchange->route->path, ID_SEGMENT))
        exchange_then(exchange, LANE_READING, check_owner);
    else if (exchange->route->takes_request)
        exchange_then(exchange, LANE_QUICK, body_unpack);
    else
        exchange_then(exchange, exchange->route->lane, exchange->route->handler);
}
