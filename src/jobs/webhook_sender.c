/* One thread has every webhook under way, and waits for none of them. It works in rounds: it takes
 * due webhooks until each client and receiver that has more is at its share, and then settles those
 * that have ended. So neither a silent receiver nor a long backlog keeps another from its turn.
 *
 * There is no lock: other threads touch only the atomic members. */
#include "jobs/webhook_sender.h"

#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/log.h"
#include "jobs/render.h"

#define HTTP_GONE 410
#define LOOK_SECONDS 1.0 /* for retries that fell due, and other daemons' jobs */

/* What may be under way at once. Past CROWDED each client has one, which bounds the open files. */
#define RECEIVER_SHARE 8
#define CLIENT_SHARE 32
#define CLIENT_BYTES ((size_t)32 << 20)
#define CROWDED 128

/* The seconds before each retry; about a day in all. */
static const double back_off[] = {1, 5, 30, 120, 600, 1800, 7200, 21600, 43200, INFINITY};

struct sending {
    struct webhook webhook; /* first, so that its call leads back here */
    struct delivery delivery;
    char receiver[STORE_CLIENT_MAX + CALLBACK_URL_MAX + 2]; /* as the store names it */
    struct sending *next;
};

struct webhook_sender {
    struct store *store;
    const struct webhook_config *config;
    struct client *http;
    struct sending *under_way;
    int count;
    pthread_t thread;
    atomic_bool worth_a_look;
    atomic_bool stopping;
    atomic_long attempts[2]; /* failed, delivered */
};

static void name_receiver(struct sending *sending)
{
    const char *url = sending->delivery.url;
    size_t scheme = strnlen(url, strlen("https://"));
    snprintf(sending->receiver, sizeof sending->receiver, "%s %.*s", sending->delivery.client,
             (int)(scheme + strcspn(url + scheme, "/")), url);
}

/* The name of its client or its receiver, if that has its share; else NULL. */
static const char *full_share(const struct webhook_sender *sender, const struct sending *one)
{
    int of_client = 0;
    int of_receiver = 0;
    size_t bytes = 0;
    for (const struct sending *other = sender->under_way; other; other = other->next)
        if (strcmp(other->delivery.client, one->delivery.client) == 0) {
            of_client++;
            of_receiver += strcmp(other->receiver, one->receiver) == 0;
            bytes += other->webhook.body.size;
        }
    if (of_client >= CLIENT_SHARE || bytes >= CLIENT_BYTES || sender->count >= CROWDED)
        return one->delivery.client;
    return of_receiver >= RECEIVER_SHARE ? one->receiver : NULL;
}

static bool take_due(struct webhook_sender *sender, struct delivery *delivery)
{
    struct faults ignored = {0};
    const char **busy = calloc((size_t)sender->count + 1, sizeof *busy);
    int count = 0;
    for (const struct sending *one = sender->under_way; busy && one; one = one->next)
        if ((busy[count] = full_share(sender, one)))
            count++;
    bool taken = busy && store_take_delivery(sender->store, 1.5 * WEBHOOK_TIMEOUT_SECONDS, busy,
                                             count, delivery, &ignored) == STORE_OK;
    free((void *)busy);
    return taken;
}

static void write_body(void *body, const struct job_record *job)
{
    render_webhook(job, body);
}

/* The operator may have changed the hosts or the secrets since the job came in. */
static bool begin(struct webhook_sender *sender, struct sending *sending, struct faults *faults)
{
    const struct delivery *delivery = &sending->delivery;
    struct webhook *webhook = &sending->webhook;
    const struct webhook_secret *secret =
        webhook_secret_for(sender->config, delivery->client, faults);
    unsigned documents = DOCUMENT_BIT(DOCUMENT_METADATA) | DOCUMENT_BIT(DOCUMENT_SOLUTION);
    if (!secret || !webhook_allows(sender->config, delivery->url, faults) ||
        store_get(sender->store, delivery->id, documents, write_body, &webhook->body, faults) !=
            STORE_OK)
        return false;
    return (!webhook->body.failed &&
            webhook_prepare(webhook, secret, delivery->url, delivery->id) &&
            client_begin(sender->http, &webhook->call)) ||
           faults_no_memory(faults);
}

/* Stores how the attempt went, and forgets it. */
static void settle(struct webhook_sender *sender, struct sending *sending)
{
    const struct delivery *delivery = &sending->delivery;
    struct call *call = &sending->webhook.call;
    struct faults ignored = {0};
    int last = (int)(sizeof back_off / sizeof *back_off) - 1;
    bool delivered = call->status >= 200 && call->status < 300;
    double pause = back_off[delivery->tries < last ? delivery->tries : last];
    if (delivered || call->status == HTTP_GONE)
        pause = INFINITY;
    else if (sender->stopping)
        pause = 0;
    store_defer_delivery(sender->store, delivery->id, pause, &ignored);
    sender->attempts[delivered]++;
    if (call->status)
        snprintf(call->error, sizeof call->error, "status %ld", call->status);
    if (delivered)
        log_info("job %s: its webhook was delivered", delivery->id);
    else
        log_warn("job %s: its webhook failed (%s), and %s", delivery->id, call->error,
                 isinf(pause) ? "is given up" : "will be tried again");

    struct sending **link = &sender->under_way;
    while (*link != sending)
        link = &(*link)->next;
    *link = sending->next;
    sender->count--;
    buffer_free(&sending->webhook.body);
    free(sending);
    sender->worth_a_look = true;
}

/* False if nothing more can be sent now. */
static bool send_next(struct webhook_sender *sender)
{
    struct faults faults = {0};
    struct sending *sending = calloc(1, sizeof *sending);
    if (!sending || !take_due(sender, &sending->delivery)) {
        free(sending);
        return false;
    }
    name_receiver(sending);
    sending->next = sender->under_way;
    sender->under_way = sending;
    sender->count++;
    if (begin(sender, sending, &faults))
        return true;
    struct call *call = &sending->webhook.call;
    snprintf(call->error, sizeof call->error, "%.200s",
             faults.count ? faults.list[0].detail : "the job is gone");
    settle(sender, sending);
    return false;
}

static void *send_all(void *argument)
{
    struct webhook_sender *sender = argument;
    pthread_setname_np(pthread_self(), "qvrp-webhooks");
    double next_look = 0;
    while (!sender->stopping) {
        if (atomic_exchange(&sender->worth_a_look, false) || clock_seconds() >= next_look) {
            while (!sender->stopping && send_next(sender))
                continue;
            next_look = clock_seconds() + LOOK_SECONDS;
        }
        double wait = sender->worth_a_look ? 0 : next_look - clock_seconds();
        for (struct call *call = client_next(sender->http, wait); call;
             call = client_next(sender->http, 0))
            settle(sender, (struct sending *)call);
    }
    while (sender->under_way) {
        client_abandon(sender->http, &sender->under_way->webhook.call);
        settle(sender, sender->under_way);
    }
    return NULL;
}

struct webhook_sender *webhook_sender_start(struct store *store,
                                            const struct webhook_config *config)
{
    struct webhook_sender *sender = calloc(1, sizeof *sender);
    if (!sender)
        return NULL;
    sender->store = store;
    sender->config = config;
    sender->http = client_new();
    if (sender->http && pthread_create(&sender->thread, NULL, send_all, sender) == 0)
        return sender;
    client_free(sender->http);
    free(sender);
    return NULL;
}

void webhook_sender_wake(struct webhook_sender *sender)
{
    if (sender && !atomic_exchange(&sender->worth_a_look, true))
        client_wake(sender->http);
}

long webhook_sender_attempts(const struct webhook_sender *sender, bool delivered)
{
    return sender ? sender->attempts[delivered] : 0;
}

void webhook_sender_close(struct webhook_sender *sender)
{
    if (!sender)
        return;
    sender->stopping = true;
    client_wake(sender->http);
    pthread_join(sender->thread, NULL);
    client_free(sender->http);
    free(sender);
}
