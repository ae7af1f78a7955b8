#include "jobs/webhook_sender.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/log.h"
#include "jobs/periodic.h"

#define HTTP_GONE 410

/* The seconds before each retry; about a day in all. */
static const double back_off[] = {1, 5, 30, 120, 600, 1800, 7200, 21600, 43200, INFINITY};

struct webhook_sender {
    struct jobs *jobs;
    atomic_bool started;
    struct periodic periodic;
};

static struct call send_job(struct webhook_sender *sender, const struct delivery *delivery)
{
    struct jobs *jobs = sender->jobs;
    struct faults faults = {0};
    struct job_view job = {0};
    struct call call = {0};
    /* The operator may have changed the list since the job came in. */
    if (webhook_allows(&jobs->config.webhooks, delivery->url, &faults) &&
        jobs_get(jobs, delivery->id, &job, &faults) == JOBS_OK)
        call = webhook_send(&jobs->config.webhooks, delivery->url, delivery->id, &job.json,
                            &sender->periodic.stopping);
    else
        snprintf(call.error, sizeof call.error, "%.200s",
                 faults.count ? faults.list[0].detail : "the job is gone");
    if (call.status)
        snprintf(call.error, sizeof call.error, "status %ld", call.status);
    buffer_free(&job.json);
    return call;
}

static bool deliver_one(void *context)
{
    struct webhook_sender *sender = context;
    struct jobs *jobs = sender->jobs;
    struct faults faults = {0};
    struct delivery delivery;
    if (store_take_delivery(jobs->store, 1.5 * WEBHOOK_TIMEOUT_SECONDS, &delivery, &faults) !=
        STORE_OK)
        return false;
    struct call call = send_job(sender, &delivery);
    bool delivered = call.status >= 200 && call.status < 300;
    int last = (int)(sizeof back_off / sizeof *back_off) - 1;
    double pause = delivered || call.status == HTTP_GONE ? INFINITY
                   : sender->periodic.stopping
                       ? 0
                       : back_off[delivery.tries < last ? delivery.tries : last];
    store_defer_delivery(jobs->store, delivery.id, pause, &faults);
    jobs->webhooks[delivered]++;
    if (delivered)
        log_info("job %s: its webhook was delivered", delivery.id);
    else
        log_warn("job %s: its webhook failed (%s), and %s", delivery.id, call.error,
                 isinf(pause) ? "is given up" : "will be tried again");
    return true;
}

struct webhook_sender *webhook_sender_new(struct jobs *jobs)
{
    struct webhook_sender *sender = calloc(1, sizeof *sender);
    if (sender) {
        sender->jobs = jobs;
        sender->periodic = (struct periodic){.task = deliver_one, .context = sender, .pause = 1};
    }
    return sender;
}

bool webhook_sender_start(struct webhook_sender *sender)
{
    bool running = periodic_start(&sender->periodic, PERIODIC_MAX_THREADS);
    sender->started = true;
    return running;
}

void webhook_sender_wake(struct webhook_sender *sender)
{
    if (sender && sender->started)
        periodic_wake(&sender->periodic);
}

void webhook_sender_stop(struct webhook_sender *sender)
{
    if (sender && sender->started)
        periodic_stop(&sender->periodic);
}

void webhook_sender_free(struct webhook_sender *sender)
{
    if (sender && sender->started)
        periodic_free(&sender->periodic);
    free(sender);
}
