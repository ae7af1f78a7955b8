/* The routes that are about the daemon itself. */
#include "http/handlers.h"
#include "http/reply.h"

/* The build makes it from api/openapi.yaml. */
extern const unsigned char openapi_json[];

void handle_health(struct exchange *exchange)
{
    reply_constant(exchange, MHD_HTTP_OK, MEDIA_JSON, "{\"status\":\"ok\"}");
}

void handle_readiness(struct exchange *exchange)
{
    struct faults faults = {0};
    if (jobs_ready(exchange->service->jobs, &faults))
        handle_health(exchange);
    else
        reply_faults(exchange, &faults);
}

void handle_specification(struct exchange *exchange)
{
    reply_constant(exchange, MHD_HTTP_OK, MEDIA_JSON, (const char *)openapi_json);
}
