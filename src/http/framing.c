#include "http/framing.h"

#include <gnutls/gnutls.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "http/reply.h"

/* Enough for the page's policy, the longest request id and CORS together. */
#define ANSWER_HEADERS_MAX 1536
/* libmicrohttpd's record of one header, cookie or query argument. */
#define FIELD_OVERHEAD 64

void framing_read_target(struct exchange *exchange, const char *target)
{
    if (strncasecmp(target, "http://", 7) == 0 || strncasecmp(target, "https://", 8) == 0) {
        const char *host = strchr(target, '/') + 2;
        const char *path = strchrnul(host, '/');
        exchange->host = (struct span){host, path};
        exchange->path = *path ? path : "/";
    } else {
        const char *host = exchange_header(exchange, MHD_HTTP_HEADER_HOST);
        exchange->host = span_trim(span_of(host ? host : ""));
        exchange->path = target;
    }
}

struct framing {
    const char *length;
    const char *coding;
    const char *host;
    const char *fault;
};

static enum MHD_Result check_header(void *context, enum MHD_ValueKind kind, const char *name,
                                    const char *value)
{
    (void)kind;
    struct framing *framing = context;
    if (strpbrk(name, " \t")) {
        framing->fault = "the name of a header has a space in it";
    } else if (strcasecmp(name, MHD_HTTP_HEADER_CONTENT_LENGTH) == 0) {
        if (framing->length && strcmp(framing->length, value) != 0)
            framing->fault = "there are Content-Length headers that differ";
        framing->length = value;
    } else if (strcasecmp(name, MHD_HTTP_HEADER_TRANSFER_ENCODING) == 0) {
        if (framing->coding || strcasecmp(value, "chunked") != 0)
            framing->fault = "Transfer-Encoding must be chunked, and nothing else";
        framing->coding = value;
    } else if (strcasecmp(name, MHD_HTTP_HEADER_HOST) == 0) {
        if (framing->host && strcmp(framing->host, value) != 0)
            framing->fault = "there are Host headers that differ";
        framing->host = value;
    }
    return MHD_YES;
}

bool framing_check(struct exchange *exchange)
{
    struct framing framing = {0};
    MHD_get_connection_values(exchange->handle, MHD_HEADER_KIND, check_header, &framing);
    if (!framing.fault && framing.length && framing.coding)
        framing.fault = "a request cannot have both Content-Length and Transfer-Encoding";
    if (framing.fault)
        reply_problem(exchange, MHD_HTTP_BAD_REQUEST, "%s", framing.fault);
    return !framing.fault;
}

static enum MHD_Result add_field_size(void *context, enum MHD_ValueKind kind, const char *name,
                                      size_t name_size, const char *value, size_t value_size)
{
    (void)name;
    (void)value;
    /* Trailers are not in the size of the headers. */
    *(size_t *)context += FIELD_OVERHEAD + (kind == MHD_FOOTER_KIND ? name_size + value_size : 0);
    return MHD_YES;
}

bool framing_leaves_room(const struct exchange *exchange)
{
    const char *cookies = exchange_header(exchange, MHD_HTTP_HEADER_COOKIE); /* are kept twice */
    size_t used = MHD_get_connection_info(exchange->handle, MHD_CONNECTION_INFO_REQUEST_HEADER_SIZE)
                      ->header_size;
    MHD_get_connection_values_n(exchange->handle,
                                MHD_HEADER_KIND | MHD_COOKIE_KIND | MHD_GET_ARGUMENT_KIND |
                                    MHD_FOOTER_KIND,
                                add_field_size, &used);
    return used + (cookies ? strlen(cookies) : 0) + ANSWER_HEADERS_MAX <= FRAMING_MEMORY;
}

/* libmicrohttpd may have no room even for this answer, and would then hang up without one. */
void framing_refuse_size(struct exchange *exchange)
{
    static const char problem[] =
        "{\"type\":\"about:blank\",\"title\":\"Request Header Fields Too Large\",\"status\":431,"
        "\"detail\":\"the request line and headers are over the limit of about 30 KiB\"}";
    char answer[512];
    size_t size = (size_t)snprintf(
        answer, sizeof answer,
        "HTTP/1.1 431 Request Header Fields Too Large\r\nConnection: close\r\n"
        "Content-Type: " MEDIA_PROBLEM "\r\nContent-Length: %zu\r\n%s: %s\r\n\r\n%s",
        strlen(problem), HEADER_REQUEST_ID, exchange->request_id,
        exchange_method_is(exchange, "HEAD") ? "" : problem);
    const union MHD_ConnectionInfo *tls =
        MHD_get_connection_info(exchange->handle, MHD_CONNECTION_INFO_GNUTLS_SESSION);
    ssize_t sent = tls ? gnutls_record_send(tls->tls_session, answer, size)
                       : send(exchange->connection->socket, answer, size, MSG_NOSIGNAL);
    exchange->status = sent > 0 ? MHD_HTTP_REQUEST_HEADER_FIELDS_TOO_LARGE : 0;
}
