#include "http/telemetry.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/random.h"
#include "http/handlers.h"
#include "http/reply.h"
#include "http/routes.h"

#define STATUS_MAX 600
#define BUCKET_COUNT 8

static const double bucket_bounds[BUCKET_COUNT - 1] = {0.001, 0.005, 0.025, 0.1, 0.5, 5, 60};

struct route_figures {
    atomic_long statuses[STATUS_MAX];
    atomic_long buckets[BUCKET_COUNT];
    atomic_long microseconds;
};

struct telemetry {
    _Atomic uint64_t next_id;
    struct route_figures routes[ROUTES_MAX + 1]; /* the last is for requests that have none */
};

struct telemetry *telemetry_new(void)
{
    struct telemetry *telemetry = calloc(1, sizeof *telemetry);
    uint64_t first = 0;
    if (telemetry && random_secret(&first, sizeof first))
        telemetry->next_id = first;
    return telemetry;
}

static bool is_plain_id(const char *id)
{
    size_t length = strspn(id, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.");
    return length > 0 && length < REQUEST_ID_SIZE && !id[length];
}

void telemetry_begin(struct telemetry *telemetry, struct exchange *exchange)
{
    const char *given = exchange_header(exchange, HEADER_REQUEST_ID);
    exchange->began = clock_seconds();
    if (given && is_plain_id(given))
        snprintf(exchange->request_id, REQUEST_ID_SIZE, "%s", given);
    else
        snprintf(exchange->request_id, REQUEST_ID_SIZE, "%016" PRIx64, telemetry->next_id++);
}

/* The query stays out of the log: a client may have put a key there by mistake. */
void telemetry_end(struct telemetry *telemetry, const struct exchange *exchange)
{
    double seconds = clock_seconds() - exchange->began;
    long microseconds = (long)(1e6 * seconds);
    struct route_figures *figures =
        &telemetry->routes[exchange->route ? exchange->route - routes : ROUTES_MAX];
    int bucket = 0;
    while (bucket < BUCKET_COUNT - 1 && seconds > bucket_bounds[bucket])
        bucket++;
    figures->statuses[exchange->status % STATUS_MAX]++;
    figures->buckets[bucket]++;
    figures->microseconds += microseconds;

    char status[16];
    char milliseconds[32];
    snprintf(status, sizeof status, "%u", exchange->status);
    snprintf(milliseconds, sizeof milliseconds, "%ld.%03ld", microseconds / 1000,
             microseconds % 1000);
    log_event("request", (const struct log_field[]){{"request_id", exchange->request_id, false},
                                                    {"client", exchange->client, false},
                                                    {"method", exchange->method, false},
                                                    {"path", exchange->path, false},
                                                    {"status", status, true},
                                                    {"ms", milliseconds, true},
                                                    {0}});
}

static void name_route(int index, char *labels, size_t size)
{
    bool known = index < ROUTES_MAX && routes[index].path;
    snprintf(labels, size, "method=\"%s\",route=\"%s\"", known ? routes[index].method : "other",
             known ? routes[index].path : "other");
}

static void write_counts(const struct route_figures *figures, const char *labels,
                         struct buffer *out)
{
    for (int status = 0; status < STATUS_MAX; status++)
        if (figures->statuses[status] > 0)
            buffer_print(out, "qvrp_http_requests_total{%s,code=\"%d\"} %ld\n", labels, status,
                         figures->statuses[status]);
}

static void write_times(const struct route_figures *figures, const char *labels, struct buffer *out)
{
    const char *name = "qvrp_http_request_duration_seconds";
    long counts[BUCKET_COUNT];
    for (int i = 0; i < BUCKET_COUNT; i++)
        counts[i] = figures->buckets[i] + (i > 0 ? counts[i - 1] : 0);
    long total = counts[BUCKET_COUNT - 1];
    if (total == 0)
        return;
    for (int i = 0; i < BUCKET_COUNT - 1; i++)
        buffer_print(out, "%s_bucket{%s,le=\"%g\"} %ld\n", name, labels, bucket_bounds[i],
                     counts[i]);
    buffer_print(out, "%s_bucket{%s,le=\"+Inf\"} %ld\n%s_count{%s} %ld\n%s_sum{%s} %.6f\n", name,
                 labels, total, name, labels, total, name, labels,
                 (double)figures->microseconds / 1e6);
}

void handle_metrics(struct exchange *exchange)
{
    static const struct {
        const char *heading;
        void (*write)(const struct route_figures *, const char *, struct buffer *);
    } families[] = {
        {"# HELP qvrp_http_requests_total Requests, with code 0 for those that got no answer.\n"
         "# TYPE qvrp_http_requests_total counter\n",
         write_counts},
        {"# HELP qvrp_http_request_duration_seconds From the headers to the end of the answer.\n"
         "# TYPE qvrp_http_request_duration_seconds histogram\n",
         write_times},
    };
    struct buffer text = {0};
    jobs_write_metrics(exchange->service->jobs, &text);
    for (size_t family = 0; family < sizeof families / sizeof *families; family++) {
        buffer_print(&text, "%s", families[family].heading);
        for (int i = 0; i <= ROUTES_MAX; i++) {
            char labels[96];
            name_route(i, labels, sizeof labels);
            families[family].write(&exchange->service->telemetry->routes[i], labels, &text);
        }
    }
    reply_buffer(exchange, MHD_HTTP_OK, "text/plain; version=0.0.4; charset=utf-8", &text);
}
