/* No message holds the server's URL, which is the operator's business and may have a password. */
#include "remote/osrm_call.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"

#define TIMEOUT_SECONDS 30
#define MAX_REPLY ((size_t)16 << 20)
#define DEFAULT_OUTAGE_SECONDS 3.0
#define FIRST_PAUSE_SECONDS 0.1
#define LONGEST_PAUSE_SECONDS 1.0
#define CANCEL_MICROSECONDS 10000 /* between looks at the flag */

int osrm_profile_length(const char *server)
{
    return (int)strcspn(server, "=");
}

bool osrm_server_is_valid(const char *server)
{
    size_t length =
        strspn(server, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_");
    const char *url = server + length;
    return length > 0 && (strstr(url, "=http://") == url || strstr(url, "=https://") == url) &&
           !strpbrk(url, "?#");
}

void osrm_begin_url(const struct osrm_link *link, const char *service, struct buffer *url)
{
    const char *base = link->server + osrm_profile_length(link->server) + 1;
    buffer_print(url, "%s%s%s/v1/%.*s/", base, base[strlen(base) - 1] == '/' ? "" : "/", service,
                 osrm_profile_length(link->server), link->server);
}

void osrm_add_place(struct buffer *url, const struct place *place)
{
    bool is_first = url->failed || url->data[url->size - 1] == '/';
    buffer_print(url, "%s%.6f,%.6f", is_first ? "" : ";", place->location.x, place->location.y);
}

bool osrm_malformed(const struct osrm_link *link)
{
    return faults_add(link->faults, FAULT_UNAVAILABLE, NULL,
                      "OSRM gave an answer%s that is not as documented", link->naming);
}

static struct osrm_limits limits_of(const struct osrm_link *link)
{
    struct osrm_limits limits = link->limits ? *link->limits : (struct osrm_limits){0};
    limits.max_outage = limits.max_outage > 0 ? limits.max_outage : DEFAULT_OUTAGE_SECONDS;
    limits.deadline = limits.deadline > 0 ? limits.deadline : INFINITY;
    return limits;
}

static bool is_cancelled(const struct osrm_link *link)
{
    const atomic_bool *cancel = limits_of(link).cancel;
    return cancel && *cancel;
}

/* Whether the failure may pass. OSRM speaks HTTP/1.0 and, as it shuts down, may hang up within the
 * headers of a 200, which then looks whole but has no body. A proxy may pass on part of one. */
static bool may_pass(const struct call *call, json_t **reply)
{
    if (call->status == 0 || call->status == 429 || call->status >= 500)
        return true;
    const char *body = call->reply.data ? call->reply.data : "";
    *reply = json_loadb(body, call->reply.size, 0, NULL);
    return !*reply && call->status == 200 && (body[0] == '\0' || body[0] == '{');
}

static double seconds_left(const struct osrm_link *link)
{
    return limits_of(link).deadline - clock_seconds();
}

static void make_calls(const struct osrm_link *link, struct call *calls, int count)
{
    /* To libcurl a timeout of 0 means none. */
    for (int i = 0; i < count; i++)
        calls[i].timeout = fmax(0.001, fmin(TIMEOUT_SECONDS, seconds_left(link)));
    client_call(calls, count, limits_of(link).cancel);
}

/* Makes the call again while it fails in a way that may pass. */
static void retry(const struct osrm_link *link, struct call *call, json_t **reply)
{
    double began = clock_seconds() - call->timed_out_after;
    double give_up = began + limits_of(link).max_outage;
    double pause = FIRST_PAUSE_SECONDS;
    while (may_pass(call, reply) && clock_seconds() < give_up && pause < seconds_left(link)) {
        double until = fmin(clock_seconds() + pause, give_up);
        while (clock_seconds() < until && !is_cancelled(link))
            usleep(CANCEL_MICROSECONDS);
        if (is_cancelled(link))
            return;
        make_calls(link, call, 1);
        pause = fmin(2 * pause, LONGEST_PAUSE_SECONDS);
    }
}

static enum osrm_result read_reply(const struct osrm_link *link, const struct call *call,
                                   const json_t *reply)
{
    const char *code = json_string_value(json_object_get(reply, "code"));
    const char *message = json_string_value(json_object_get(reply, "message"));
    if (code && strcmp(code, "Ok") == 0 && call->status == 200)
        return OSRM_OK;
    if ((code && strcmp(code, "TooBig") == 0) || call->status == 414)
        return OSRM_TOO_BIG;
    if (code)
        faults_add(link->faults, FAULT_UNAVAILABLE, NULL, "OSRM refused the request%s with %s: %s",
                   link->naming, code, message ? message : "it gave no reason");
    else if (call->status)
        faults_add(link->faults, FAULT_UNAVAILABLE, NULL,
                   "OSRM is down or misconfigured%s: it gave status %ld and no usable answer",
                   link->naming, call->status);
    else
        faults_add(link->faults, FAULT_UNAVAILABLE, NULL, "OSRM is down%s: %s", link->naming,
                   call->error);
    return OSRM_FAULT;
}

enum osrm_result osrm_call(const struct osrm_link *link, struct buffer *urls, int count,
                           json_t **replies)
{
    struct call calls[CALLS_MAX];
    enum osrm_result result = OSRM_OK;
    for (int i = 0; i < count; i++) {
        calls[i] = (struct call){.url = urls[i].data, .max_reply = MAX_REPLY};
        if (urls[i].failed)
            result = OSRM_FAULT;
    }
    if (result == OSRM_OK)
        make_calls(link, calls, count);
    else
        faults_no_memory(link->faults);
    for (int i = 0; i < count; i++) {
        if (result == OSRM_OK) {
            retry(link, &calls[i], &replies[i]);
            result = read_reply(link, &calls[i], replies[i]);
        }
        buffer_free(&calls[i].reply);
        buffer_free(&urls[i]);
    }
    return result;
}
