#include "jobs/roads.h"

#include "formats/travels.h"
#include "jobs/render.h"
#include "jobs/scheduler.h"

/* Half a minute is ridden out, with room for OSRM to load its data. */
#define MAX_OUTAGE_SECONDS 35

static bool store_roads(struct attempt *attempt)
{
    const struct faults *notes = attempt->request.problem->notes;
    struct buffer json = {0};
    struct buffer progress = {0};
    struct snapshot now = {0};
    bool ok = request_write(&attempt->request, &json) &&
              active_snapshot(attempt->active, attempt->id, 0, &now) &&
              render_progress(&now.progress, now.fetching, &progress);
    snapshot_free(&now);
    for (int i = 0; ok && notes && i < notes->count; i++)
        ok = attempt_warn(attempt, notes->list[i].detail);
    struct job_record job = {.id = attempt->id,
                             .attempt = attempt->active->claim.attempt,
                             .status = JOB_RUNNING,
                             .progress = progress.data,
                             .warnings = attempt->warnings.data};
    job.documents[DOCUMENT_ROADS] = text_of(&json);
    enum store_result result = STORE_FAULT;
    while (ok &&
           attempt_retry(attempt,
                         result = store_checkpoint(attempt->jobs->store, &job, &attempt->faults),
                         &attempt->faults))
        continue;
    buffer_free(&json);
    buffer_free(&progress);
    return (ok || faults_no_memory(&attempt->faults)) && result == STORE_OK;
}

static bool take_stored(struct attempt *attempt)
{
    struct request fetched;
    if (!request_read(attempt->roads.data, attempt->roads.size, NULL, &fetched, &attempt->faults))
        return false;
    struct problem *problem = attempt->request.problem;
    for (int p = NO_PROFILE; p < problem->profile_count; p++) {
        if (!osrm_is_awaited(problem, p))
            continue;
        struct travel *travel = travel_to_change(problem, p);
        struct travel *stored = travel_to_change(fetched.problem, p);
        stored->profile = travel->profile;
        stored->geometry = travel->geometry;
        *travel = *stored;
        *stored = (struct travel){0};
    }
    request_free(&fetched);
    return true;
}

static struct osrm begin_fetch(struct attempt *attempt, struct faults *faults)
{
    struct jobs *jobs = attempt->jobs;
    active_set_fetching(attempt->active, true);
    scheduler_begin_wait(jobs->scheduler, attempt->active, attempt->client);
    service_notify(jobs, attempt->id, JOB_EVENT_PROGRESS);
    attempt->osrm_limits =
        (struct osrm_limits){.cancel = &attempt->active->halt, .max_outage = MAX_OUTAGE_SECONDS};
    return (struct osrm){&jobs->config.osrm, &attempt->osrm_limits, faults};
}

bool roads_load(struct attempt *attempt)
{
    if (!osrm_is_needed(attempt->request.problem))
        return true;
    if (attempt->roads.failed)
        return faults_no_memory(&attempt->faults);
    if (attempt->roads.data)
        return take_stored(attempt);
    struct osrm osrm = begin_fetch(attempt, &attempt->faults);
    bool ok = osrm_has_servers(&osrm, attempt->request.problem) &&
              osrm_fetch_matrices(&osrm, attempt->request.problem) && store_roads(attempt);
    if (ok && !scheduler_end_wait(attempt->jobs->scheduler, attempt->active))
        active_stop(attempt->active, NULL, STOP_NO_WORKER);
    active_set_fetching(attempt->active, false);
    return ok;
}

void roads_draw(struct attempt *attempt)
{
    struct faults faults = {0};
    if (!attempt->solution || !osrm_has_geometry(attempt->request.problem) ||
        attempt->stop == STOP_CANCEL)
        return;
    struct osrm osrm = begin_fetch(attempt, &faults);
    bool drawn = osrm_fetch_geometry(&osrm, attempt->request.problem, attempt->solution);
    active_set_fetching(attempt->active, false);
    /* The next start can draw them. */
    if (!drawn && active_stop_reason(attempt->active) == STOP_SHUTDOWN)
        attempt->stop = STOP_SHUTDOWN;
    struct buffer warning = {0};
    if (!drawn && buffer_print(&warning, "The plan is whole, but some routes have no geometry. %s",
                               faults.list[0].detail))
        attempt_warn(attempt, warning.data);
    buffer_free(&warning);
}
