/* The worker serialises outside the lock and only swaps pointers within it, so that a poll never
 * waits for a thread of low priority to do real work. */
#include "jobs/active_job.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/wait.h"

/* While it lasts, a fetch shows in steps this long, and each is a new revision. */
#define TICK_SECONDS 0.1

void active_init(struct active_job *active)
{
    memset(active, 0, sizeof *active);
    pthread_mutex_init(&active->lock, NULL);
    wait_init(&active->left);
}

void active_destroy(struct active_job *active)
{
    pthread_cond_destroy(&active->left);
    pthread_mutex_destroy(&active->lock);
}

static bool holds(const struct active_job *active, const char *id)
{
    return active->claim.id[0] && (!id || strcmp(active->claim.id, id) == 0);
}

static void clear_trace(struct trace *trace)
{
    trace->count = 0;
    trace->halvings = 0;
    trace->seen = 0;
}

void active_begin(struct active_job *active, const struct claim *claim)
{
    pthread_mutex_lock(&active->lock);
    active->claim = *claim;
    active->started_at = clock_unix_ms();
    active->started = clock_seconds();
    active->fetched = active->fetching_since = 0;
    active->fetched_earlier = NAN;
    active->solving = active->unstored = false;
    active->stop = STOP_NONE;
    atomic_store(&active->halt, false);
    active->revision = 1;
    clear_trace(&active->trace);
    pthread_mutex_unlock(&active->lock);
}

void active_end(struct active_job *active)
{
    pthread_mutex_lock(&active->lock);
    active->claim.id[0] = '\0';
    pthread_cond_broadcast(&active->left);
    pthread_mutex_unlock(&active->lock);
    /* With no id here, nobody else looks at these. */
    buffer_free(&active->parameters);
    buffer_free(&active->solution);
}

static double time_fetching(const struct active_job *active)
{
    return active->fetched +
           (active->fetching_since > 0 ? clock_seconds() - active->fetching_since : 0);
}

static int64_t fetching_ticks(const struct active_job *active)
{
    return (int64_t)((time_fetching(active) - active->fetched) / TICK_SECONDS);
}

void active_set_fetching(struct active_job *active, bool fetching)
{
    pthread_mutex_lock(&active->lock);
    active->revision += fetching_ticks(active) + 1;
    active->fetched = time_fetching(active);
    active->fetched_earlier = fmax(active->fetched_earlier, 0);
    active->fetching_since = fetching ? clock_seconds() : 0;
    pthread_mutex_unlock(&active->lock);
}

void active_set_fetched_earlier(struct active_job *active, double seconds)
{
    pthread_mutex_lock(&active->lock);
    active->fetched_earlier = seconds;
    active->revision++;
    pthread_mutex_unlock(&active->lock);
}

void active_set_unstored(struct active_job *active)
{
    pthread_mutex_lock(&active->lock);
    active->unstored = true;
    pthread_cond_broadcast(&active->left);
    pthread_mutex_unlock(&active->lock);
}

double active_time_used(struct active_job *active)
{
    pthread_mutex_lock(&active->lock);
    double used = clock_seconds() - active->started - time_fetching(active);
    pthread_mutex_unlock(&active->lock);
    return used;
}

bool active_start_solving(struct active_job *active, const struct trace *earlier)
{
    pthread_mutex_lock(&active->lock);
    if (active->stop == STOP_REFIT) {
        active->stop = STOP_NONE;
        atomic_store(&active->halt, false);
    }
    /* Out of time, the solver still gives its first plan. */
    bool solve = active->stop == STOP_NONE || active->stop == STOP_OUT_OF_TIME;
    active->solving |= solve;
    active->unstored = false;
    if (solve && earlier)
        active->trace = *earlier;
    else if (solve)
        clear_trace(&active->trace);
    pthread_mutex_unlock(&active->lock);
    return solve;
}

enum stop_reason active_stop_reason(struct active_job *active)
{
    pthread_mutex_lock(&active->lock);
    enum stop_reason reason = active->stop;
    pthread_mutex_unlock(&active->lock);
    return reason;
}

static void replace(struct active_job *active, struct buffer *shown, struct buffer *json)
{
    if (!json->failed) {
        pthread_mutex_lock(&active->lock);
        struct buffer old = *shown;
        *shown = *json;
        *json = old;
        active->revision++;
        pthread_mutex_unlock(&active->lock);
    }
    buffer_free(json);
}

void active_set_parameters(struct active_job *active, struct buffer *json)
{
    replace(active, &active->parameters, json);
}

void active_set_solution(struct active_job *active, struct buffer *json)
{
    replace(active, &active->solution, json);
}

void active_add_sample(struct active_job *active, const struct sample *sample)
{
    pthread_mutex_lock(&active->lock);
    trace_add(&active->trace, sample);
    active->revision++;
    pthread_mutex_unlock(&active->lock);
}

static bool copy_text(struct buffer *to, const struct buffer *from)
{
    return !from->data || buffer_append(to, from->data, from->size);
}

static bool copy_to(struct snapshot *snapshot, const struct active_job *active, unsigned documents)
{
    const struct trace *trace = &active->trace;
    snapshot->attempt = active->claim.attempt;
    snapshot->started_at = active->started_at;
    int64_t ticks = fetching_ticks(active);
    snapshot->revision = active->revision + ticks;
    snapshot->fetching = active->fetched_earlier + active->fetched + (double)ticks * TICK_SECONDS;
    snapshot->is_fetching = active->fetching_since > 0;
    snapshot->solution_shown = active->solution.data != NULL;
    snapshot->progress =
        trace->count ? trace->samples[trace->count - 1] : (struct sample){.best_cost = NAN};
    if (documents & DOCUMENT_BIT(DOCUMENT_TRACE)) {
        snapshot->trace = malloc(sizeof *trace);
        if (!snapshot->trace)
            return false;
        *snapshot->trace = *trace;
    }
    if (documents & DOCUMENT_BIT(DOCUMENT_SOLUTION) &&
        !copy_text(&snapshot->solution, &active->solution))
        return false;
    return copy_text(&snapshot->parameters, &active->parameters);
}

bool active_snapshot(struct active_job *active, const char *id, unsigned documents,
                     struct snapshot *snapshot)
{
    pthread_mutex_lock(&active->lock);
    bool here = holds(active, id);
    if (here && documents & ONLY_IF_SMALL && active->solution.size > SMALL_DOCUMENT_MAX)
        snapshot->too_large = true;
    else if (here)
        snapshot->failed = !copy_to(snapshot, active, documents);
    pthread_mutex_unlock(&active->lock);
    return here;
}

void snapshot_free(struct snapshot *snapshot)
{
    buffer_free(&snapshot->parameters);
    buffer_free(&snapshot->solution);
    free(snapshot->trace);
}

bool active_stop(struct active_job *active, const char *id, enum stop_reason reason)
{
    pthread_mutex_lock(&active->lock);
    bool here = holds(active, id);
    if (here && reason > active->stop) {
        active->stop = reason;
        atomic_store(&active->halt, true);
    }
    bool solving = here && active->solving;
    pthread_mutex_unlock(&active->lock);
    return solving;
}

bool active_has_run_for(struct active_job *active, double seconds, char id[JOB_ID_SIZE])
{
    pthread_mutex_lock(&active->lock);
    bool found = holds(active, NULL) && clock_seconds() - active->started >= seconds;
    memcpy(id, active->claim.id, JOB_ID_SIZE);
    pthread_mutex_unlock(&active->lock);
    return found;
}

bool active_outlasts(struct active_job *active, const char *id, double deadline)
{
    pthread_mutex_lock(&active->lock);
    while (holds(active, id) && !active->unstored &&
           wait_until(&active->left, &active->lock, deadline))
        continue;
    bool here = holds(active, id);
    pthread_mutex_unlock(&active->lock);
    return here;
}
