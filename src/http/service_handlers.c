/* The routes that are about the daemon itself. */
#include <stdio.h>
#include <string.h>

#include "http/handlers.h"
#include "http/reply.h"
#include "web/assets.h"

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

static void reply_asset(struct exchange *exchange, const char *name)
{
    const struct asset *asset = web_assets;
    while (asset->name && strcmp(asset->name, name) != 0)
        asset++;
    if (asset->name)
        reply_constant(exchange, MHD_HTTP_OK, asset->media_type, asset->text);
    else
        reply_problem(exchange, MHD_HTTP_NOT_FOUND, "the page has no such file");
}

void handle_specification(struct exchange *exchange)
{
    reply_asset(exchange, "openapi.json");
}

/* The origin of the tiles, as a source in a Content-Security-Policy. */
static void name_tile_source(const char *url, char *source, size_t size)
{
    const char *host = strstr(url, "://") + 3;
    bool has_subdomains = strstr(host, "{s}.") == host;
    const char *rest = host + (has_subdomains ? 3 : 0);
    snprintf(source, size, " %.*s%s%.*s", (int)(host - url), url, has_subdomains ? "*" : "",
             (int)strcspn(rest, "/;, "), rest);
}

void handle_page(struct exchange *exchange)
{
    char tiles[256] = "";
    char policy[512];
    if (exchange->service->config.tile_url)
        name_tile_source(exchange->service->config.tile_url, tiles, sizeof tiles);
    /* Leaflet stops a tile from loading by pointing it at a data: image. */
    snprintf(policy, sizeof policy,
             "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
             "img-src 'self' data:%s; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
             tiles);
    reply_asset(exchange, "index.html");
    reply_header(exchange, "Content-Security-Policy", policy);
}

void handle_asset(struct exchange *exchange)
{
    if (strcmp(exchange->id, "index.html") == 0) {
        handle_page(exchange);
    } else if (strcmp(exchange->id, "settings.json") != 0) {
        reply_asset(exchange, exchange->id);
    } else {
        struct buffer json = {0};
        json_t *settings = json_pack("{ss? ss?}", "tile_url", exchange->service->config.tile_url,
                                     "tile_credit", exchange->service->config.tile_credit);
        json.failed = !settings || !answer_dump(settings, &json);
        json_decref(settings);
        reply_buffer(exchange, MHD_HTTP_OK, MEDIA_JSON, &json);
    }
}
