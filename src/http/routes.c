#include "http/routes.h"

#include <stdio.h>
#include <string.h>

#include "http/handlers.h"
#include "http/query.h"
#include "http/reply.h"

#define ID_SEGMENT "{id}"

/* api/openapi.yaml describes each of these. */
static const struct route routes[] = {
    {"GET", "/jobs/{id}", handle_poll, "wait", LANE_QUICK, false},
    {"DELETE", "/jobs/{id}", handle_delete, NULL, LANE_BLOCKING, false},
    {"GET", "/jobs", handle_list, "status, limit, cursor", LANE_QUICK, false},
    {"POST", "/jobs", handle_submit, NULL, LANE_QUICK, true},
    {"POST", "/jobs/{id}/cancel", handle_cancel, NULL, LANE_BLOCKING, false},
    {"GET", "/jobs/{id}/request", handle_request, NULL, LANE_HEAVY, false},
    {"GET", "/jobs/{id}/solution", handle_solution, "format", LANE_QUICK, false},
    {"GET", "/jobs/{id}/trace", handle_trace, NULL, LANE_BLOCKING, false},
    {"POST", "/evaluate", handle_evaluate, NULL, LANE_HEAVY, true},
    {"GET", "/healthz", handle_health, NULL, LANE_QUICK, false},
    {"GET", "/readyz", handle_readiness, NULL, LANE_QUICK, false},
    {"GET", "/openapi.json", handle_specification, NULL, LANE_QUICK, false},
    {0},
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

void routes_dispatch(struct exchange *exchange, const char *method, const char *path)
{
    struct faults faults = {0};
    exchange->route = find_route(exchange, method, path);
    if (!exchange->route)
        refuse(exchange, path);
    else if (!query_read(exchange, &faults))
        reply_faults(exchange, &faults);
    else
        exchange_then(exchange, exchange->route->lane, exchange->route->handler);
}
