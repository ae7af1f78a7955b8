#include "solver/anneal/threads.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

#include "base/clock.h"

/* Waking a thread takes about as long as a task, so a thread that waits spins first. */
#define SPIN_SECONDS 300e-6

struct hand {
    struct crew *crew;
    int number;
    pthread_t thread;
};

/* The task is written before `rounds` rises, and read until `finishes` has. */
struct crew {
    pthread_mutex_t lock; /* for sleeping on `changed` */
    pthread_cond_t changed;
    atomic_llong rounds;
    atomic_llong finishes; /* of a round by a helper */
    crew_task *task;       /* NULL sends the helpers home */
    void *context;
    int items;
    int size;
    struct hand hands[];
};

static void count_up(struct crew *crew, atomic_llong *counter)
{
    atomic_fetch_add(counter, 1);
    pthread_mutex_lock(&crew->lock);
    pthread_cond_broadcast(&crew->changed);
    pthread_mutex_unlock(&crew->lock);
}

static void await_count(struct crew *crew, atomic_llong *counter, long long count)
{
    for (double until = clock_seconds() + SPIN_SECONDS; clock_seconds() < until;)
        if (atomic_load(counter) >= count)
            return;
    pthread_mutex_lock(&crew->lock);
    while (atomic_load(counter) < count)
        pthread_cond_wait(&crew->changed, &crew->lock);
    pthread_mutex_unlock(&crew->lock);
}

static void do_share(const struct crew *crew, int hand)
{
    for (int item = hand; item < crew->items; item += crew->size)
        crew->task(crew->context, item, hand);
}

static void *help(void *argument)
{
    const struct hand *hand = argument;
    struct crew *crew = hand->crew;
    for (long long round = 1;; round++) {
        await_count(crew, &crew->rounds, round);
        if (!crew->task)
            return NULL;
        do_share(crew, hand->number);
        count_up(crew, &crew->finishes);
    }
}

struct crew *crew_start(int hands)
{
    struct crew *crew = calloc(1, sizeof *crew + (size_t)hands * sizeof crew->hands[0]);
    if (!crew)
        return NULL;
    pthread_mutex_init(&crew->lock, NULL);
    pthread_cond_init(&crew->changed, NULL);
    for (crew->size = 1; crew->size < hands; crew->size++) {
        struct hand *hand = &crew->hands[crew->size];
        *hand = (struct hand){.crew = crew, .number = crew->size};
        if (pthread_create(&hand->thread, NULL, help, hand) != 0) {
            crew_stop(crew);
            return NULL;
        }
    }
    return crew;
}

void crew_stop(struct crew *crew)
{
    if (!crew)
        return;
    crew->task = NULL;
    count_up(crew, &crew->rounds);
    for (int hand = 1; hand < crew->size; hand++)
        pthread_join(crew->hands[hand].thread, NULL);
    pthread_cond_destroy(&crew->changed);
    pthread_mutex_destroy(&crew->lock);
    free(crew);
}

void crew_run(struct crew *crew, crew_task *task, void *context, int items)
{
    if (!crew || items == 1) {
        for (int item = 0; item < items; item++)
            task(context, item, 0);
        return;
    }
    crew->task = task;
    crew->context = context;
    crew->items = items;
    count_up(crew, &crew->rounds);
    do_share(crew, 0);
    await_count(crew, &crew->finishes, atomic_load(&crew->rounds) * (crew->size - 1));
}
