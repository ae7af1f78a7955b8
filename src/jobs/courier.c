#include "jobs/courier.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/log.h"
#include "jobs/chore.h"

#define HTTP_GONE 410

/* The seconds before each retry; about a day in all. */
static const double back_off[] = {1, 5, 30, 120, 600, 1800, 7200, 21600, 43200, INFINITY};

struct courier {
    struct jobs *jobs;
    atomic_bool started;
    struct chore chore;
};

static struct call send_job(struct courier *courier, const struct delivery *delivery)
{
    struct jobs *jobs = courier->jobs;
    struct faults faults = {0};
    struct job_view job = {0};
    struct call call = {0};
    /* The operator may have changed the list since the job came in. */
    if (webhook_allows(&jobs->config.webhooks, delivery->url, &faults) &&
        jobs_get(jobs, delivery->id, &job, &faults) == JOBS_OK)
        call = webhook_send(&jobs->config.webhooks, delivery->url, delivery->id, &job.json,
                            &courier->chore.stopping);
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
    struct courier *courier = context;
    struct jobs *jobs = courier->jobs;
    struct faults faults = {0};
    struct delivery delivery;
    if (store_take_delivery(jobs->store, 1.5 * WEBHOOK_TIMEOUT_SECONDS, &delivery, &faults) !=
        STORE_OK)
        return false;
    struct call call = send_job(courier, &delivery);
    bool delivered = call.status >= 200 && call.status < 300;
    int last = (int)(sizeof back_off / sizeof *back_off) - 1;
    double pause = delivered || call.status == HTTP_GONE ? INFINITY
                   : courier->chore.stopping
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

struct courier *courier_new(struct jobs *jobs)
{
    struct courier *courier = calloc(1, sizeof *courier);
    if (courier) {
        courier->jobs = jobs;
        courier->chore = (struct chore){.task = deliver_one, .context = courier, .pause = 1};
    }
    return courier;
}

bool courier_start(struct courier *courier)
{
    bool running = chore_start(&courier->chore, CHORE_MAX_THREADS);
    courier->started = true;
    return running;
}

void courier_wake(struct courier *courier)
{
    if (courier && courier->started)
        chore_wake(&courier->chore);
}

void courier_stop(struct courier *courier)
{
    if (courier && courier->started)
        chore_stop(&courier->chore);
}

void courier_free(struct courier *courier)
{
    if (courier && courier->started)
        chore_free(&courier->chore);
    free(courier);
}
