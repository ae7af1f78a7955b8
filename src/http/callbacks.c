#include "http/callbacks.h"

#include <math.h>
#include <stdlib.h>

#include "base/clock.h"
#include "http/body.h"
#include "http/browsers.h"
#include "http/framing.h"
#include "http/routes.h"
#include "http/steps.h"
#include "http/telemetry.h"

/* How much of a refused body is read and dropped. Most clients read no answer until they have sent
 * everything, and would see only a broken connection if we hung up sooner. */
#define DISCARD_MAX ((size_t)1 << 30)
#define UNAUTHORIZED_DISCARD_MAX ((size_t)1 << 20)

static bool is_worth_reading(const struct exchange *exchange, size_t size)
{
    return size <= exchange->service->config.max_body + DISCARD_MAX;
}

/* Nothing is done for a request until it is known that there is room to answer it. */
static enum MHD_Result answer(struct exchange *exchange)
{
    if (!exchange->is_read && !framing_leaves_room(exchange)) {
        framing_refuse_size(exchange);
        return MHD_NO;
    }
    exchange->is_read = true;
    return steps_advance(exchange);
}

/* A reply from here closes the connection, so it is only for a body that will not be read. */
static enum MHD_Result begin(struct exchange *exchange, const char *target)
{
    exchange->connection->idle_since = INFINITY;
    connection_restart_timer(exchange->connection, 0);
    framing_read_target(exchange, target);
    telemetry_begin(exchange->service->telemetry, exchange);
    if (!framing_check(exchange))
        return answer(exchange);
    if (browsers_admit(exchange))
        routes_dispatch(exchange);

    const char *length = exchange_header(exchange, MHD_HTTP_HEADER_CONTENT_LENGTH);
    size_t announced = length ? strtoull(length, NULL, 10) : 0;
    body_check_size(exchange, announced);
    bool skips_body =
        exchange_header(exchange, MHD_HTTP_HEADER_EXPECT) ||
        !is_worth_reading(exchange, announced) ||
        (exchange->status == MHD_HTTP_UNAUTHORIZED && announced > UNAUTHORIZED_DISCARD_MAX);
    return !exchange->step && skips_body ? answer(exchange) : MHD_YES;
}

static enum MHD_Result receive(struct exchange *exchange, const char *bytes, size_t size)
{
    exchange->received += size;
    connection_extend_timer(exchange->connection, size);
    body_check_size(exchange, exchange->received);
    if (exchange->step && exchange->route->takes_request)
        body_append(exchange, bytes, size);
    return is_worth_reading(exchange, exchange->received) ? MHD_YES : MHD_NO;
}

enum MHD_Result callbacks_on_request(void *context, struct MHD_Connection *handle,
                                     const char *target, const char *method, const char *version,
                                     const char *upload, size_t *upload_size, void **state)
{
    (void)version;
    struct exchange *exchange = *state;
    if (!exchange) {
        struct connection *connection =
            MHD_get_connection_info(handle, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
        if (!connection || !(*state = exchange = calloc(1, sizeof *exchange)))
            return MHD_NO;
        exchange->service = context;
        exchange->handle = handle;
        exchange->connection = connection;
        exchange->method = method;
        return begin(exchange, target);
    }
    size_t size = *upload_size;
    *upload_size = 0;
    return size > 0 ? receive(exchange, upload, size) : answer(exchange);
}

void callbacks_on_completed(void *context, struct MHD_Connection *handle, void **state,
                            enum MHD_RequestTerminationCode reason)
{
    (void)handle;
    (void)reason;
    struct service *service = context;
    struct exchange *exchange = *state;
    if (!exchange)
        return;
    telemetry_end(service->telemetry, exchange);
    connection_restart_timer(exchange->connection, 0);
    exchange->connection->idle_since = clock_seconds();
    exchange->connection->is_watched = false;
    exchange_end(exchange);
    *state = NULL;
}
