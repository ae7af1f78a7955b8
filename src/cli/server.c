#include "cli/server.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/random.h"
#include "remote/client.h"

#define DEFAULT_SERVER "http://127.0.0.1:8080"
#define TIMEOUT_SECONDS 600
#define TRIES 5
#define FIRST_PAUSE_MICROSECONDS 100000

void server_declare(struct arguments *arguments)
{
    arguments_add(arguments,
                  (struct flag){.name = "server",
                                .letter = 's',
                                .placeholder = "URL",
                                .help = "the daemon ($QVRP_SERVER, or " DEFAULT_SERVER ")"});
}

void server_escape(struct buffer *target, const char *text)
{
    for (const unsigned char *at = (const unsigned char *)text; *at; at++)
        buffer_print(target, isalnum(*at) ? "%c" : "%%%02X", *at);
}

json_t *server_parse(const struct buffer *reply)
{
    return reply->data ? json_loadb(reply->data, reply->size, JSON_DECODE_INT_AS_REAL, NULL) : NULL;
}

static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

static enum exit_code report_refusal(const struct call *call)
{
    if (!call->status)
        return report(CODE_REMOTE, "cannot reach the daemon: %s; see --server", call->error);
    enum exit_code code = call->status == 400                          ? CODE_UNREADABLE
                          : call->status == 413 || call->status == 422 ? CODE_INVALID
                          : call->status == 409                        ? CODE_JOB_FAILED
                                                                       : CODE_REMOTE;
    json_t *problem = server_parse(&call->reply);
    const json_t *errors = json_object_get(problem, "errors");
    const char *detail = json_string_value(json_object_get(problem, "detail"));
    report(code, "the daemon says %ld: %s%s", call->status, detail ? detail : "no reason",
           call->status == 401 ? "; set QVRP_API_KEY" : "");
    for (size_t i = 1; i < json_array_size(errors); i++) {
        const char *pointer = "";
        double line = 0;
        if (json_unpack(json_array_get(errors, i), "{ss ss s?F}", "pointer", &pointer, "detail",
                        &detail, "line", &line) == 0)
            line > 0 ? report(code, "line %.0f: %s", line, detail)
                     : report(code, "%s: %s", pointer, detail);
    }
    json_decref(problem);
    return code;
}

enum exit_code server_call(const struct arguments *arguments, const char *method,
                           struct buffer *target, const struct buffer *body, struct buffer *reply)
{
    const char *server = arguments_value(arguments, "server");
    const char *key = variable("QVRP_API_KEY");
    server = server ? server : variable("QVRP_SERVER") ? variable("QVRP_SERVER") : DEFAULT_SERVER;
    struct buffer url = {.failed = target->failed};
    struct buffer authorization = {0};
    char idempotency[64] = "Idempotency-Key:"; /* without a value it is not sent */
    uint64_t secret[2];
    if (body && random_secret(secret, sizeof secret))
        snprintf(idempotency, sizeof idempotency, "Idempotency-Key: %016" PRIx64 "%016" PRIx64,
                 secret[0], secret[1]);
    size_t length = strlen(server);
    buffer_print(&url, "%.*s%s", (int)(length - (length > 0 && server[length - 1] == '/')), server,
                 target->failed ? "" : target->data);
    if (key)
        buffer_print(&authorization, "Authorization: Bearer %.*s", (int)strcspn(key, "\r\n"), key);
    struct call call = {.url = url.data,
                        .method = method,
                        .headers = {idempotency, authorization.data},
                        .body = body,
                        .timeout = TIMEOUT_SECONDS,
                        .max_reply = SIZE_MAX,
                        .error = "out of memory"};
    for (int tries = 0; !url.failed && tries < TRIES &&
                        (call.status == 0 || call.status == 429 || call.status == 503);
         tries++) {
        if (tries > 0)
            usleep(FIRST_PAUSE_MICROSECONDS << (tries - 1));
        client_call(&call, 1, NULL);
    }
    enum exit_code code =
        call.status == 200 || call.status == 202 ? CODE_OK : report_refusal(&call);
    buffer_free(reply);
    *reply = call.reply;
    buffer_free(target);
    buffer_free(&url);
    buffer_free(&authorization);
    return code;
}
