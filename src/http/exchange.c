#include "http/exchange.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"

const char *exchange_header(const struct exchange *exchange, const char *name)
{
    return MHD_lookup_connection_value(exchange->handle, MHD_HEADER_KIND, name);
}

bool exchange_method_is(const struct exchange *exchange, const char *method)
{
    return strcmp(exchange->method, method) == 0;
}

bool exchange_hold(struct exchange *exchange, enum resource resource, size_t amount)
{
    struct shares *shares = exchange->service->shares;
    struct share *share = exchange->connection->share;
    size_t held = exchange->held[resource];
    if (amount > held && !shares_take(shares, share, resource, amount - held))
        return false;
    if (amount < held)
        shares_return(shares, share, resource, held - amount);
    exchange->held[resource] = amount;
    return true;
}

bool exchange_hold_answer(struct exchange *exchange, size_t size)
{
    if (exchange_hold(exchange, RESOURCE_ANSWER_BYTES, size > SMALL_BODY_MAX ? size : 0))
        return true;
    size_t held =
        shares_held(exchange->service->shares, exchange->connection->share, RESOURCE_ANSWER_BYTES);
    return held == exchange->held[RESOURCE_ANSWER_BYTES] &&
           exchange_hold(exchange, RESOURCE_ANSWER_BYTES, MEDIUM_BODY_MAX);
}

bool exchange_then_ask_osrm(struct exchange *exchange, enum lane lane, exchange_step *step)
{
    if (!exchange_hold(exchange, RESOURCE_OSRM_CALLS, 1))
        return false;
    exchange->connection->is_watched = true;
    exchange->osrm_queued_at = clock_seconds();
    exchange_then(exchange, lane, step);
    return true;
}

void exchange_end(struct exchange *exchange)
{
    for (enum resource resource = 0; resource < RESOURCE_COUNT; resource++)
        exchange_hold(exchange, resource, 0);
    if (exchange->response)
        MHD_destroy_response(exchange->response);
    jobs_pending_free(exchange->pending);
    jobs_evaluation_free(exchange->evaluation);
    buffer_free(&exchange->body);
    buffer_free(&exchange->stream.pending);
    buffer_free(&exchange->submitted.json);
    free(exchange);
}
