#include "http/body.h"

#include <ctype.h>
#include <string.h>

#include "http/form.h"
#include "http/gzip.h"
#include "http/reply.h"
#include "http/routes.h"

#define TEXT_SAMPLE_SIZE 1024

static void drop(struct exchange *exchange)
{
    exchange->step = NULL;
    buffer_free(&exchange->body);
    exchange_hold(exchange, RESOURCE_UPLOAD_BYTES, 0);
}

static void refuse_size(struct exchange *exchange, const char *what)
{
    drop(exchange);
    reply_problem(exchange, MHD_HTTP_CONTENT_TOO_LARGE,
                  "%s is over the limit of %zu bytes, which --max-body sets", what,
                  exchange->service->config.max_body);
}

void body_check_size(struct exchange *exchange, size_t size)
{
    if (exchange->step && size > exchange->service->config.max_body)
        refuse_size(exchange, "the body");
}

/* A small body needs no share, so it is never refused, even when it comes from the same address as
 * the uploads that have taken it all. The limit on connections bounds such bodies. */
static bool hold_memory(struct exchange *exchange, size_t size)
{
    if (exchange_hold(exchange, RESOURCE_UPLOAD_BYTES, size > SMALL_BODY_MAX ? size : 0))
        return true;
    drop(exchange);
    reply_problem(exchange, MHD_HTTP_SERVICE_UNAVAILABLE,
                  "too many large uploads are under way; try again shortly");
    return false;
}

void body_append(struct exchange *exchange, const char *bytes, size_t size)
{
    exchange->connection->is_watched = true;
    if (hold_memory(exchange, exchange->body.size + size) &&
        !buffer_append(&exchange->body, bytes, size)) {
        drop(exchange);
        reply_no_memory(exchange);
    }
}

/* Takes over `unpacked`. */
static void replace(struct exchange *exchange, struct buffer *unpacked, const struct faults *faults,
                    exchange_step *next)
{
    buffer_free(&exchange->body);
    exchange->body = *unpacked;
    if (faults->kind != FAULT_NONE)
        reply_faults(exchange, faults);
    else if (hold_memory(exchange, unpacked->size))
        exchange_then(exchange, LANE_QUICK, next);
}

static struct span content_of(const struct exchange *exchange)
{
    const struct buffer *body = &exchange->body;
    return body->data ? (struct span){body->data, body->data + body->size} : span_of("");
}

/* What a body unpacks to is known only by trying, so it moves up a lane whenever it outgrows one.
 */
static void unzip(struct exchange *exchange, exchange_step *again, exchange_step *next)
{
    struct faults faults = {0};
    struct buffer plain = {0};
    size_t max_body = exchange->service->config.max_body;
    size_t most = exchange->lane == LANE_STORE    ? TINY_BODY_MAX
                  : exchange->lane == LANE_SMALL  ? SMALL_BODY_MAX
                  : exchange->lane == LANE_MEDIUM ? MEDIUM_BODY_MAX
                                                  : max_body;
    most = most < max_body ? most : max_body;
    if (!gzip_read(content_of(exchange), most, &plain, &faults) || plain.size <= most) {
        replace(exchange, &plain, &faults, next);
        return;
    }
    buffer_free(&plain);
    if (most < max_body)
        exchange_then(exchange, lane_for_body(most + 1), again);
    else
        refuse_size(exchange, "the body, once unpacked,");
}

static void then_by_size(struct exchange *exchange, exchange_step *step)
{
    exchange_then(exchange, lane_for_body(exchange->body.size), step);
}

/* The layers, from the innermost: a .gz file, in a form, under a Content-Encoding. */

static void unzip_file(struct exchange *exchange)
{
    unzip(exchange, unzip_file, exchange->route->handler);
}

static void look_for_gzip(struct exchange *exchange)
{
    if (gzip_is(content_of(exchange)))
        then_by_size(exchange, unzip_file);
    else
        exchange_then(exchange, LANE_QUICK, exchange->route->handler);
}

static void take_file_from_form(struct exchange *exchange)
{
    struct faults faults = {0};
    struct buffer file = {0};
    form_read(exchange->handle, content_of(exchange), &file, &faults);
    replace(exchange, &file, &faults, look_for_gzip);
}

static void look_for_form(struct exchange *exchange)
{
    if (form_is(exchange_header(exchange, MHD_HTTP_HEADER_CONTENT_TYPE), content_of(exchange)))
        then_by_size(exchange, take_file_from_form);
    else
        look_for_gzip(exchange);
}

static void unzip_body(struct exchange *exchange)
{
    unzip(exchange, unzip_body, look_for_form);
}

static bool names_any(const char *codings, const char *const *names)
{
    for (struct span rest = span_of(codings ? codings : ""); span_size(rest) > 0;) {
        struct span coding = span_trim(span_cut(&rest, ','));
        for (const char *const *name = names; *name; name++)
            if (span_is_any_case(coding, *name))
                return true;
    }
    return false;
}

/* Packed bytes soon have a control character that no request does. */
static bool is_text(struct span bytes)
{
    for (size_t i = 0; i < span_size(bytes) && i < TEXT_SAMPLE_SIZE; i++)
        if ((unsigned char)bytes.begin[i] < ' ' && !isspace(bytes.begin[i]))
            return false;
    return true;
}

/* Any other Content-Encoding is no compression: some clients put their character set there. And a
 * proxy may unpack a body and leave its label. */
void body_unpack(struct exchange *exchange)
{
    static const char *const known[] = {"gzip", "x-gzip", "deflate", NULL};
    static const char *const unsupported[] = {"br", "zstd", "compress", "x-compress", NULL};
    const char *codings = exchange_header(exchange, MHD_HTTP_HEADER_CONTENT_ENCODING);
    struct span content = content_of(exchange);
    if (names_any(codings, unsupported) && !is_text(content)) {
        reply_problem(exchange, MHD_HTTP_UNSUPPORTED_MEDIA_TYPE,
                      "Content-Encoding must be gzip or deflate, not \"%.80s\"", codings);
        reply_header(exchange, MHD_HTTP_HEADER_ACCEPT_ENCODING, "gzip, deflate");
    } else if (names_any(codings, known) && !is_text(content)) {
        then_by_size(exchange, unzip_body);
    } else {
        look_for_form(exchange);
    }
}
