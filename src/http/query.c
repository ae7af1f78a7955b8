#include "http/query.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "http/routes.h"

#define WAIT_MAX 60

struct reader {
    struct exchange *exchange;
    struct faults *faults;
};

static struct setting *find_argument(struct exchange *exchange, const char *name)
{
    for (int i = 0; i < exchange->query_count; i++) {
        if (strcmp(exchange->query[i].name, name) == 0)
            return &exchange->query[i];
    }
    return NULL;
}

static bool route_takes(const struct route *route, const char *name)
{
    if (route->takes_request)
        return true;
    for (const char *known = route->arguments; known && *known;) {
        size_t length = strcspn(known, ",");
        if (length == strlen(name) && memcmp(known, name, length) == 0)
            return true;
        known += length + strspn(known + length, ", ");
    }
    return false;
}

static enum MHD_Result read_argument(void *context, enum MHD_ValueKind kind, const char *name,
                                     const char *value)
{
    (void)kind;
    struct exchange *exchange = ((struct reader *)context)->exchange;
    struct faults *faults = ((struct reader *)context)->faults;
    const char *known = exchange->route->arguments;
    if (!*name && !value) /* a stray & */
        return MHD_YES;
    if (!value)
        value = "";

    if (!route_takes(exchange->route, name))
        faults_add(faults, FAULT_INVALID, NULL,
                   "unknown query argument \"%.80s\"; this route takes %s", name,
                   known ? known : "none");
    else if (find_argument(exchange, name))
        faults_add(faults, FAULT_INVALID, NULL, "the query argument \"%.80s\" is repeated", name);
    else if (exchange->query_count == QUERY_MAX)
        faults_add(faults, FAULT_INVALID, NULL, "the query has over %d arguments", QUERY_MAX);
    else
        exchange->query[exchange->query_count++] = (struct setting){name, value};
    return MHD_YES;
}

bool query_read(struct exchange *exchange, struct faults *faults)
{
    struct reader reader = {exchange, faults};
    MHD_get_connection_values(exchange->handle, MHD_GET_ARGUMENT_KIND, read_argument, &reader);
    return faults->kind == FAULT_NONE;
}

const char *query_take(struct exchange *exchange, const char *name)
{
    struct setting *argument = find_argument(exchange, name);
    if (!argument)
        return NULL;
    const char *value = argument->value;
    const struct setting *last = &exchange->query[--exchange->query_count];
    memmove(argument, argument + 1, (last - argument) * sizeof *argument);
    return value;
}

bool query_take_wait(struct exchange *exchange, struct faults *faults)
{
    const char *text = query_take(exchange, "wait");
    if (!text)
        return true;
    char *end;
    double seconds = strtod(text, &end);
    bool decimal = *text && !*end && !text[strspn(text, "0123456789.eE+-")];
    if (!decimal || seconds < 0 || seconds > WAIT_MAX)
        return faults_add(faults, FAULT_INVALID, NULL,
                          "wait must be a number of seconds from 0 to %d, not \"%.80s\"", WAIT_MAX,
                          text);
    exchange->waiter.deadline = clock_seconds() + seconds;
    return true;
}
