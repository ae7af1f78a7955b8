#include "http/origin.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define HOST_MAX 255
#define SCHEME_MAX 32
#define PORT_MAX 65535

/* Where the run of letters, digits and these other characters ends. */
static const char *skip_word(struct span text, const char *others)
{
    while (text.begin < text.end &&
           (isalnum((unsigned char)*text.begin) || strchr(others, *text.begin)))
        text.begin++;
    return text.begin;
}

static bool is_same(struct span a, struct span b)
{
    return span_size(a) == span_size(b) && strncasecmp(a.begin, b.begin, span_size(a)) == 0;
}

bool authority_read(struct span text, struct authority *authority)
{
    const char *at = skip_word(text, "-._");
    if (at == text.begin && at < text.end && *at == '[') {
        at = skip_word((struct span){at + 1, text.end}, ":.");
        if (at == text.end || *at++ != ']')
            return false;
    }
    *authority = (struct authority){.host = {text.begin, at}};
    if (at < text.end && *at == ':') {
        for (at++; at < text.end && text_is_digit(*at) && authority->port <= PORT_MAX; at++)
            authority->port = 10 * authority->port + (*at - '0');
    }
    return at == text.end && authority->port <= PORT_MAX && span_size(authority->host) > 0 &&
           span_size(authority->host) <= HOST_MAX && span_size(text) <= HOST_MAX + sizeof ":65535";
}

static int usual_port(struct span scheme)
{
    return span_is_any_case(scheme, "http") ? 80 : span_is_any_case(scheme, "https") ? 443 : 0;
}

bool origin_read(const char *text, struct origin *origin)
{
    const char *end = skip_word(span_of(text), "+-.");
    origin->scheme = (struct span){text, end};
    if (end == text || end - text > SCHEME_MAX || strncmp(end, "://", 3) != 0 ||
        !authority_read(span_of(end + 3), &origin->authority))
        return false;
    if (origin->authority.port == usual_port(origin->scheme))
        origin->authority.port = 0;
    return true;
}

/* A browser takes any host whose last label is a number for an IPv4 address. */
bool authority_needs_no_dns(const struct authority *authority)
{
    struct span host = authority->host;
    const char *dot = memrchr(host.begin, '.', span_size(host));
    struct span label = {dot ? dot + 1 : host.begin, host.end};
    if (*host.begin == '[' || span_is_any_case(label, "localhost"))
        return true;
    const char *at = label.begin;
    while (at < label.end && text_is_digit(*at))
        at++;
    return at > label.begin && at == label.end;
}

bool authority_covers(const struct authority *pattern, const struct authority *authority)
{
    /* A Host leaves out the usual port of its scheme, which a proxy hides from us. */
    bool is_usual = authority->port == 0 && (pattern->port == 80 || pattern->port == 443);
    return is_same(pattern->host, authority->host) &&
           (pattern->port == 0 || pattern->port == authority->port || is_usual);
}

bool origin_is_at(const struct origin *origin, const struct authority *authority)
{
    int port = authority->port == usual_port(origin->scheme) ? 0 : authority->port;
    return is_same(origin->authority.host, authority->host) && origin->authority.port == port;
}

bool origin_equals(const struct origin *a, const struct origin *b)
{
    return is_same(a->scheme, b->scheme) && origin_is_at(a, &b->authority);
}
