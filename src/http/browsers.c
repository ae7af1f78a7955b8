/* A daemon without keys trusts whoever can connect, and a browser connects for any page. Another
 * site's page gives itself away by its Origin. Under DNS rebinding the browser takes the daemon for
 * that site itself, and only the Host gives it away. A page has no way to a key that it was not
 * given, so with keys neither is checked. */
#include "http/browsers.h"

#include <string.h>

#include "http/origin.h"
#include "http/reply.h"

#define PREFLIGHT_SECONDS "600"
#define ECHOED_HEADERS_MAX 512

static bool header_is(const struct exchange *exchange, const char *name, const char *value)
{
    const char *given = exchange_header(exchange, name);
    return given && span_is_any_case(span_of(given), value);
}

/* A GET to a page's own plain-HTTP site has no Origin and no Sec-Fetch-Site, so the User-Agent must
 * tell. Firefox lets a page replace that, but not drop Accept-Language or Connection. Node's fetch
 * sends those two as well, along with a Sec-Fetch-Mode, which no browser sends alone. */
static bool is_browser(const struct exchange *exchange)
{
    const char *agent = exchange_header(exchange, MHD_HTTP_HEADER_USER_AGENT);
    return exchange_header(exchange, MHD_HTTP_HEADER_ORIGIN) ||
           exchange_header(exchange, "Sec-Fetch-Site") ||
           (agent && strstr(agent, "Mozilla/") == agent && !strstr(agent, "PowerShell/")) ||
           (exchange_header(exchange, MHD_HTTP_HEADER_ACCEPT_LANGUAGE) &&
            header_is(exchange, MHD_HTTP_HEADER_CONNECTION, "keep-alive") &&
            !exchange_header(exchange, "Sec-Fetch-Mode"));
}

static bool is_any(const char *pattern)
{
    return strcmp(pattern, "*") == 0;
}

static bool allows_origin(const struct server_config *config, const char *text)
{
    struct origin origin;
    struct origin allowed;
    if (!origin_read(text, &origin))
        return false;
    for (int i = 0; i < config->origins.count; i++) {
        const char *item = config->origins.items[i];
        if (is_any(item) || (origin_read(item, &allowed) && origin_equals(&allowed, &origin)))
            return true;
    }
    return false;
}

/* Over TLS, a browser has already held the name against our certificate. */
static bool allows_host(const struct server_config *config, struct span text)
{
    struct authority host;
    struct origin allowed;
    if (config->tls_key)
        return true;
    if (!authority_read(text, &host))
        return false;
    if (authority_needs_no_dns(&host) ||
        (authority_read(span_of(config->listen), &allowed.authority) &&
         authority_covers(&allowed.authority, &host)))
        return true;
    for (int i = 0; i < config->hosts.count; i++) {
        const char *item = config->hosts.items[i];
        if (is_any(item) || (authority_read(span_of(item), &allowed.authority) &&
                             authority_covers(&allowed.authority, &host)))
            return true;
    }
    for (int i = 0; i < config->origins.count; i++) {
        if (origin_read(config->origins.items[i], &allowed) &&
            authority_covers(&allowed.authority, &host))
            return true;
    }
    return false;
}

/* Sec-Fetch-Site, which a page cannot set, still tells when a proxy has replaced the Host. */
static bool is_own_page(const struct exchange *exchange, const char *text)
{
    struct origin origin;
    struct authority host;
    if (exchange_header(exchange, "Sec-Fetch-Site"))
        return header_is(exchange, "Sec-Fetch-Site", "same-origin");
    return origin_read(text, &origin) && authority_read(exchange->host, &host) &&
           origin_is_at(&origin, &host);
}

static void answer_preflight(struct exchange *exchange)
{
    const char *asked = exchange_header(exchange, "Access-Control-Request-Headers");
    reply_constant(exchange, MHD_HTTP_NO_CONTENT, NULL, "");
    reply_header(exchange, "Access-Control-Allow-Methods", "GET, HEAD, POST, DELETE");
    reply_header(exchange, "Access-Control-Max-Age", PREFLIGHT_SECONDS);
    if (asked && *asked && strlen(asked) <= ECHOED_HEADERS_MAX && !strchr(asked, '\r'))
        reply_header(exchange, "Access-Control-Allow-Headers", asked);
    if (exchange_header(exchange, "Access-Control-Request-Private-Network"))
        reply_header(exchange, "Access-Control-Allow-Private-Network", "true");
}

bool browsers_admit(struct exchange *exchange)
{
    const struct server_config *config = &exchange->service->config;
    const char *origin = exchange_header(exchange, MHD_HTTP_HEADER_ORIGIN);
    bool is_preflight = origin && exchange_method_is(exchange, "OPTIONS") &&
                        exchange_header(exchange, "Access-Control-Request-Method");
    if (origin && allows_origin(config, origin))
        exchange->cors_origin = origin;

    if (!config->keys && !allows_host(config, exchange->host) && is_browser(exchange))
        reply_problem(exchange, MHD_HTTP_FORBIDDEN,
                      "a browser may not reach this daemon as \"%.*s\" unless --allow-host lists "
                      "that name; a page on another site also needs --allow-origin",
                      SPAN_QUOTED(exchange->host));
    else if (origin && !exchange->cors_origin &&
             (is_preflight || (!config->keys && !is_own_page(exchange, origin))))
        reply_problem(exchange, MHD_HTTP_FORBIDDEN,
                      "a page from \"%.200s\" may not use this daemon unless --allow-origin lists "
                      "that origin; --allow-host is for the daemon's own names",
                      origin);
    else if (is_preflight)
        answer_preflight(exchange);
    else
        return true;
    return false;
}

void browsers_add_headers(struct exchange *exchange)
{
    if (exchange->service->config.origins.count > 0)
        reply_header(exchange, MHD_HTTP_HEADER_VARY, MHD_HTTP_HEADER_ORIGIN);
    if (!exchange->cors_origin)
        return;
    reply_header(exchange, MHD_HTTP_HEADER_ACCESS_CONTROL_ALLOW_ORIGIN, exchange->cors_origin);
    reply_header(exchange, "Access-Control-Expose-Headers",
                 "Allow, ETag, Location, Retry-After, WWW-Authenticate, " HEADER_REQUEST_ID);
}
