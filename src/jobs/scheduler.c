/* The queue is the store's; the scheduler only knows when it is worth a look. One thread claims at
 * a time, so jobs start in order, and one that must run alone finds every worker free. A timer
 * thread stops the runs that reach --max-time-limit, and frees the workers of those that wait for
 * OSRM.
 *
 * `lock` guards the flags and counts, and the scheduler's part of each slot. It is taken before an
 * active_job's lock, and never held across a call to the store. */
#include "jobs/scheduler.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/wait.h"

#define CLAIM_RETRY_SECONDS 0.5
/* A job keeps its workers through a shorter wait, or a later job would overtake every small one. */
#define SHORT_WAIT_SECONDS 0.5

struct scheduler {
    struct store *store;
    struct slots *slots;
    int workers;
    double max_time_limit;
    pthread_mutex_t lock;
    pthread_cond_t work;
    pthread_cond_t claimed;
    pthread_cond_t deadlines;
    bool open;
    bool worth_a_look;
    bool claiming;
    bool reserved; /* by a job that runs alone */
    bool draining;
    int busy;
    int waiting;
    pthread_t timer;
};

static void look_again(struct scheduler *scheduler)
{
    scheduler->worth_a_look = true;
    pthread_cond_signal(&scheduler->work);
}

static void hold_workers(struct scheduler *scheduler, struct slot *slot, int workers)
{
    scheduler->busy += workers - slot->workers;
    slot->workers = workers;
    slot->release_at = WAIT_FOR_EVER;
}

/* A waiting job costs a thread and its matrices' memory, so a client may have only one more of
 * those than there are workers. */
static bool has_its_share(const struct scheduler *scheduler, const char *client)
{
    int waiting = 0;
    for (const struct slot *slot = scheduler->slots->first; slot; slot = slot->next)
        waiting += slot->waiting && strcmp(slot->client, client) == 0;
    return waiting > scheduler->workers;
}

/* Called with the lock, which it lets go of meanwhile. */
static enum store_result claim_next(struct scheduler *scheduler, struct claim *claim)
{
    struct faults ignored = {0};
    size_t room = (size_t)scheduler->waiting + 1;
    char(*names)[STORE_CLIENT_MAX + 1] = calloc(room, sizeof *names);
    const char **passed_over = calloc(room, sizeof *passed_over);
    int count = 0;
    enum store_result result = STORE_FAULT;
    if (names && passed_over) {
        for (const struct slot *slot = scheduler->slots->first; slot; slot = slot->next)
            if (slot->waiting && has_its_share(scheduler, slot->client)) {
                passed_over[count] = memcpy(names[count], slot->client, sizeof *names);
                count++;
            }
        int free_workers = scheduler->workers - scheduler->busy;
        pthread_mutex_unlock(&scheduler->lock);
        result = store_claim(scheduler->store, free_workers == scheduler->workers, free_workers,
                             passed_over, count, claim, &ignored);
        pthread_mutex_lock(&scheduler->lock);
    }
    free(names);
    free((void *)passed_over);
    return result;
}

static void occupy(struct scheduler *scheduler, struct slot *slot, struct claim claim)
{
    claim.threads = claim.threads < scheduler->workers ? claim.threads : scheduler->workers;
    active_begin(&slot->active, &claim);
    if (scheduler->draining)
        active_stop(&slot->active, NULL, STOP_SHUTDOWN);
    hold_workers(scheduler, slot, claim.threads);
    slot->deadline = slot->active.started + scheduler->max_time_limit;
    scheduler->reserved = claim.alone;
    pthread_cond_signal(&scheduler->deadlines);
}

static bool try_take(struct scheduler *scheduler, struct slot *slot)
{
    struct claim claim = {0};
    scheduler->claiming = true;
    scheduler->worth_a_look = false;
    enum store_result result = claim_next(scheduler, &claim);
    double retry_at = clock_seconds() + CLAIM_RETRY_SECONDS;
    while (result == STORE_FAULT && !scheduler->draining &&
           wait_until(&scheduler->work, &scheduler->lock, retry_at))
        continue;
    if (result == STORE_OK)
        occupy(scheduler, slot, claim);
    if (result != STORE_NONE)
        look_again(scheduler);
    scheduler->claiming = false;
    pthread_cond_broadcast(&scheduler->claimed);
    return result == STORE_OK;
}

bool scheduler_take(struct scheduler *scheduler, struct active_job *active)
{
    bool taken = false;
    pthread_mutex_lock(&scheduler->lock);
    while (!taken && !scheduler->draining) {
        if (scheduler->open && scheduler->worth_a_look && !scheduler->claiming &&
            !scheduler->reserved && scheduler->busy < scheduler->workers)
            taken = try_take(scheduler, (struct slot *)active);
        else
            pthread_cond_wait(&scheduler->work, &scheduler->lock);
    }
    pthread_mutex_unlock(&scheduler->lock);
    return taken;
}

static void set_waiting(struct scheduler *scheduler, struct slot *slot, bool waiting)
{
    scheduler->waiting += waiting - slot->waiting;
    slot->waiting = waiting;
}

void scheduler_release(struct scheduler *scheduler, struct active_job *active)
{
    struct slot *slot = (struct slot *)active;
    active_end(active);
    pthread_mutex_lock(&scheduler->lock);
    hold_workers(scheduler, slot, 0);
    set_waiting(scheduler, slot, false);
    slot->deadline = WAIT_FOR_EVER;
    scheduler->reserved &= !active->claim.alone;
    scheduler->worth_a_look = true;
    pthread_mutex_unlock(&scheduler->lock);
}

void scheduler_begin_wait(struct scheduler *scheduler, struct active_job *active,
                          const char *client)
{
    struct slot *slot = (struct slot *)active;
    pthread_mutex_lock(&scheduler->lock);
    set_waiting(scheduler, slot, true);
    snprintf(slot->client, sizeof slot->client, "%s", client);
    if (!active->claim.alone)
        slot->release_at = clock_seconds() + SHORT_WAIT_SECONDS;
    pthread_cond_signal(&scheduler->deadlines);
    pthread_mutex_unlock(&scheduler->lock);
}

bool scheduler_end_wait(struct scheduler *scheduler, struct active_job *active)
{
    struct slot *slot = (struct slot *)active;
    int wanted = active->claim.threads;
    pthread_mutex_lock(&scheduler->lock);
    /* A claim under way counts on the workers that were free when it began. */
    if (slot->workers == 0 && scheduler->claiming)
        pthread_cond_wait(&scheduler->claimed, &scheduler->lock);
    bool has_workers = slot->workers > 0 || (!scheduler->claiming && !scheduler->reserved &&
                                             scheduler->busy + wanted <= scheduler->workers);
    hold_workers(scheduler, slot, has_workers ? wanted : 0);
    set_waiting(scheduler, slot, false);
    look_again(scheduler);
    pthread_mutex_unlock(&scheduler->lock);
    return has_workers;
}

/* Returns when the slot is next due. Giving a job a time_limit instead of stopping it would change
 * its schedule, and a seed's plan with it. */
static double watch_slot(struct scheduler *scheduler, struct slot *slot, double now)
{
    if (slot->release_at <= now) {
        hold_workers(scheduler, slot, 0);
        look_again(scheduler);
    }
    if (slot->deadline <= now)
        slot->deadline = now + scheduler->max_time_limit - active_time_used(&slot->active);
    if (slot->deadline <= now) {
        active_stop(&slot->active, NULL, STOP_OUT_OF_TIME);
        slot->deadline = WAIT_FOR_EVER;
    }
    return fmin(slot->deadline, slot->release_at);
}

static void *watch(void *argument)
{
    struct scheduler *scheduler = argument;
    pthread_setname_np(pthread_self(), "qvrp-timer");
    pthread_mutex_lock(&scheduler->lock);
    while (!scheduler->draining) {
        double now = clock_seconds();
        double next = WAIT_FOR_EVER;
        for (struct slot *slot = scheduler->slots->first; slot; slot = slot->next)
            next = fmin(next, watch_slot(scheduler, slot, now));
        wait_until(&scheduler->deadlines, &scheduler->lock, next);
    }
    pthread_mutex_unlock(&scheduler->lock);
    return NULL;
}

static void destroy(struct scheduler *scheduler)
{
    pthread_cond_destroy(&scheduler->deadlines);
    pthread_cond_destroy(&scheduler->claimed);
    pthread_cond_destroy(&scheduler->work);
    pthread_mutex_destroy(&scheduler->lock);
    free(scheduler);
}

struct scheduler *scheduler_start(struct store *store, struct slots *slots, int workers,
                                  double max_time_limit)
{
    struct scheduler *scheduler = calloc(1, sizeof *scheduler);
    if (!scheduler)
        return NULL;
    scheduler->store = store;
    scheduler->slots = slots;
    scheduler->workers = workers;
    scheduler->max_time_limit = max_time_limit;
    pthread_mutex_init(&scheduler->lock, NULL);
    wait_init(&scheduler->work);
    wait_init(&scheduler->claimed);
    wait_init(&scheduler->deadlines);
    if (pthread_create(&scheduler->timer, NULL, watch, scheduler) == 0)
        return scheduler;
    destroy(scheduler);
    return NULL;
}

void scheduler_open(struct scheduler *scheduler)
{
    pthread_mutex_lock(&scheduler->lock);
    scheduler->open = true;
    look_again(scheduler);
    pthread_mutex_unlock(&scheduler->lock);
}

void scheduler_drain(struct scheduler *scheduler)
{
    pthread_mutex_lock(&scheduler->lock);
    scheduler->draining = true;
    slots_stop(scheduler->slots, NULL, STOP_SHUTDOWN);
    pthread_cond_broadcast(&scheduler->work);
    pthread_cond_signal(&scheduler->deadlines);
    pthread_mutex_unlock(&scheduler->lock);
}

void scheduler_close(struct scheduler *scheduler)
{
    if (!scheduler)
        return;
    scheduler_drain(scheduler);
    pthread_join(scheduler->timer, NULL);
    destroy(scheduler);
}

void scheduler_wake(struct scheduler *scheduler)
{
    pthread_mutex_lock(&scheduler->lock);
    look_again(scheduler);
    pthread_mutex_unlock(&scheduler->lock);
}

int scheduler_busy(struct scheduler *scheduler)
{
    pthread_mutex_lock(&scheduler->lock);
    int busy = scheduler->busy;
    pthread_mutex_unlock(&scheduler->lock);
    return busy;
}
