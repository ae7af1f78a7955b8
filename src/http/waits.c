/* Waiters hang in buckets by their job's id, and a ticket is how much news the bucket has had.
 * libmicrohttpd never times a suspended connection out, so one thread here sleeps until the
 * earliest deadline. `lock` guards everything; tickets may be read without it. */
#include "http/waits.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/wait.h"
#include "http/hash.h"

#define BUCKET_COUNT 256

struct bucket {
    atomic_uint news;
    struct waiter *first;
};

struct waits {
    pthread_mutex_t lock;
    pthread_cond_t alarm_moved;
    pthread_t timer;
    double alarm; /* no later than any deadline */
    bool stopped;
    struct bucket buckets[BUCKET_COUNT];
};

static struct bucket *bucket_of(struct waits *waits, const char *id)
{
    return &waits->buckets[hash_text(id) % BUCKET_COUNT];
}

/* Wakes those who are due at `now` or wait for `id`, and gives the others' earliest deadline. */
static double wake_some(struct bucket *bucket, double now, const char *id)
{
    double earliest = INFINITY;
    struct waiter **link = &bucket->first;
    while (*link) {
        struct waiter *waiter = *link;
        if (waiter->deadline <= now || (id && strcmp(waiter->id, id) == 0)) {
            *link = waiter->next;
            waiter->wake(waiter->context);
        } else {
            earliest = fmin(earliest, waiter->deadline);
            link = &waiter->next;
        }
    }
    return earliest;
}

static void wake_due(struct waits *waits, double now)
{
    waits->alarm = INFINITY;
    for (int i = 0; i < BUCKET_COUNT; i++)
        waits->alarm = fmin(waits->alarm, wake_some(&waits->buckets[i], now, NULL));
}

static void *run_timer(void *context)
{
    struct waits *waits = context;
    pthread_mutex_lock(&waits->lock);
    while (!waits->stopped) {
        wait_until(&waits->alarm_moved, &waits->lock, waits->alarm);
        wake_due(waits, clock_seconds());
    }
    wake_due(waits, INFINITY);
    pthread_mutex_unlock(&waits->lock);
    return NULL;
}

struct waits *waits_new(void)
{
    struct waits *waits = calloc(1, sizeof *waits);
    if (!waits)
        return NULL;
    waits->alarm = INFINITY;
    pthread_mutex_init(&waits->lock, NULL);
    wait_init(&waits->alarm_moved);
    if (pthread_create(&waits->timer, NULL, run_timer, waits) == 0)
        return waits;
    waits->stopped = true;
    waits_free(waits);
    return NULL;
}

unsigned waits_ticket(struct waits *waits, const char *id)
{
    return bucket_of(waits, id)->news;
}

void waits_park(struct waits *waits, struct waiter *waiter)
{
    struct bucket *bucket = bucket_of(waits, waiter->id);
    pthread_mutex_lock(&waits->lock);
    if (waits->stopped || bucket->news != waiter->ticket) {
        waiter->wake(waiter->context);
    } else {
        waiter->next = bucket->first;
        bucket->first = waiter;
        if (waiter->deadline < waits->alarm) {
            waits->alarm = waiter->deadline;
            pthread_cond_signal(&waits->alarm_moved);
        }
    }
    pthread_mutex_unlock(&waits->lock);
}

void waits_notify(struct waits *waits, const char *id)
{
    struct bucket *first = id ? bucket_of(waits, id) : waits->buckets;
    pthread_mutex_lock(&waits->lock);
    for (struct bucket *bucket = first; bucket < first + (id ? 1 : BUCKET_COUNT); bucket++) {
        bucket->news++;
        wake_some(bucket, id ? -INFINITY : INFINITY, id);
    }
    pthread_mutex_unlock(&waits->lock);
}

void waits_stop(struct waits *waits)
{
    if (!waits)
        return;
    pthread_mutex_lock(&waits->lock);
    bool was_running = !waits->stopped;
    waits->stopped = true;
    pthread_cond_signal(&waits->alarm_moved);
    pthread_mutex_unlock(&waits->lock);
    if (was_running)
        pthread_join(waits->timer, NULL);
}

void waits_free(struct waits *waits)
{
    if (!waits)
        return;
    waits_stop(waits);
    pthread_cond_destroy(&waits->alarm_moved);
    pthread_mutex_destroy(&waits->lock);
    free(waits);
}
