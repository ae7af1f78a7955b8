/* The worker serialises outside the lock and only swaps pointers within it, so that a poll never
 * waits for a thread of low priority to do real work. */
#include "jobs/live.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/wait.h"

void live_init(struct live *live)
{
    memset(live, 0, sizeof *live);
    pthread_mutex_init(&live->lock, NULL);
    wait_init(&live->left);
}

void live_destroy(struct live *live)
{
    pthread_cond_destroy(&live->left);
    pthread_mutex_destroy(&live->lock);
}

static bool holds(const struct live *live, const char *id)
{
    return live->claim.id[0] && (!id || strcmp(live->claim.id, id) == 0);
}

static void clear_trace(struct trace *trace)
{
    trace->count = 0;
    trace->halvings = 0;
    trace->seen = 0;
}

void live_begin(struct live *live, const struct claim *claim)
{
    pthread_mutex_lock(&live->lock);
    live->claim = *claim;
    live->started_at = clock_unix_ms();
    live->started = clock_seconds();
    live->fetched = live->fetching_since = 0;
    live->solving = false;
    live->stop = STOP_NONE;
    atomic_store(&live->halt, false);
    live->revision = 1;
    clear_trace(&live->trace);
    pthread_mutex_unlock(&live->lock);
}

void live_end(struct live *live)
{
    pthread_mutex_lock(&live->lock);
    live->claim.id[0] = '\0';
    pthread_cond_broadcast(&live->left);
    pthread_mutex_unlock(&live->lock);
    /* With no id here, nobody else looks at these. */
    buffer_free(&live->parameters);
    buffer_free(&live->solution);
}

static double time_fetching(const struct live *live)
{
    return live->fetched + (live->fetching_since > 0 ? clock_seconds() - live->fetching_since : 0);
}

void live_set_fetching(struct live *live, bool fetching)
{
    pthread_mutex_lock(&live->lock);
    live->fetched = time_fetching(live);
    live->fetching_since = fetching ? clock_seconds() : 0;
    live->revision++;
    pthread_mutex_unlock(&live->lock);
}

double live_time_used(struct live *live)
{
    pthread_mutex_lock(&live->lock);
    double used = clock_seconds() - live->started - time_fetching(live);
    pthread_mutex_unlock(&live->lock);
    return used;
}

bool live_start_solving(struct live *live)
{
    pthread_mutex_lock(&live->lock);
    if (live->stop == STOP_REFIT) {
        live->stop = STOP_NONE;
        atomic_store(&live->halt, false);
        clear_trace(&live->trace);
    }
    /* Out of time, the solver still gives its first plan. */
    bool solve = live->stop == STOP_NONE || live->stop == STOP_OUT_OF_TIME;
    live->solving |= solve;
    pthread_mutex_unlock(&live->lock);
    return solve;
}

enum stop_reason live_stop_reason(struct live *live)
{
    pthread_mutex_lock(&live->lock);
    enum stop_reason reason = live->stop;
    pthread_mutex_unlock(&live->lock);
    return reason;
}

static void replace(struct live *live, struct buffer *shown, struct buffer *json)
{
    if (!json->failed) {
        pthread_mutex_lock(&live->lock);
        struct buffer old = *shown;
        *shown = *json;
        *json = old;
        live->revision++;
        pthread_mutex_unlock(&live->lock);
    }
    buffer_free(json);
}

void live_set_parameters(struct live *live, struct buffer *json)
{
    replace(live, &live->parameters, json);
}

void live_set_solution(struct live *live, struct buffer *json)
{
    replace(live, &live->solution, json);
}

void live_add_sample(struct live *live, const struct sample *sample)
{
    pthread_mutex_lock(&live->lock);
    trace_add(&live->trace, sample);
    live->revision++;
    pthread_mutex_unlock(&live->lock);
}

static bool copy_text(struct buffer *to, const struct buffer *from)
{
    return !from->data || buffer_append(to, from->data, from->size);
}

static bool copy_to(struct glimpse *glimpse, const struct live *live, unsigned documents)
{
    const struct trace *trace = &live->trace;
    glimpse->attempt = live->claim.attempt;
    glimpse->started_at = live->started_at;
    glimpse->revision = live->revision;
    glimpse->fetching = live->fetched;
    glimpse->solution_shown = live->solution.data != NULL;
    glimpse->progress =
        trace->count ? trace->samples[trace->count - 1] : (struct sample){.best_cost = NAN};
    if (documents & DOCUMENT_BIT(DOCUMENT_TRACE)) {
        glimpse->trace = malloc(sizeof *trace);
        if (!glimpse->trace)
            return false;
        *glimpse->trace = *trace;
    }
    if (documents & DOCUMENT_BIT(DOCUMENT_SOLUTION) &&
        !copy_text(&glimpse->solution, &live->solution))
        return false;
    return copy_text(&glimpse->parameters, &live->parameters);
}

bool live_look(struct live *live, const char *id, unsigned documents, struct glimpse *glimpse)
{
    pthread_mutex_lock(&live->lock);
    bool here = holds(live, id);
    if (here)
        glimpse->failed = !copy_to(glimpse, live, documents);
    pthread_mutex_unlock(&live->lock);
    return here;
}

void glimpse_free(struct glimpse *glimpse)
{
    buffer_free(&glimpse->parameters);
    buffer_free(&glimpse->solution);
    free(glimpse->trace);
}

bool live_stop(struct live *live, const char *id, enum stop_reason reason)
{
    pthread_mutex_lock(&live->lock);
    bool here = holds(live, id);
    if (here && reason > live->stop) {
        live->stop = reason;
        atomic_store(&live->halt, true);
    }
    bool solving = here && live->solving;
    pthread_mutex_unlock(&live->lock);
    return solving;
}

bool live_has_run_for(struct live *live, double seconds, char id[JOB_ID_SIZE])
{
    pthread_mutex_lock(&live->lock);
    bool found = holds(live, NULL) && clock_seconds() - live->started >= seconds;
    memcpy(id, live->claim.id, JOB_ID_SIZE);
    pthread_mutex_unlock(&live->lock);
    return found;
}

bool live_outlasts(struct live *live, const char *id, double deadline)
{
    pthread_mutex_lock(&live->lock);
    while (holds(live, id) && wait_until(&live->left, &live->lock, deadline))
        continue;
    bool here = holds(live, id);
    pthread_mutex_unlock(&live->lock);
    return here;
}
