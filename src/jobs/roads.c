#include "jobs/roads.h"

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
    struct travel *travel = &attempt->request.problem->travel;
    struct travel asked = *travel;
    *travel = fetched.problem->travel;
    travel->profile = asked.profile;
    travel->geometry = asked.geometry;
    fetched.problem->travel = (struct travel){0};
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
    return (struct osrm){
        .server = osrm_find_server(&jobs->config.osrm, &attempt->request.problem->travel, faults),
        .limits = &attempt->osrm_limits,
        .faults = faults,
    };
}

bool roads_load(struct attempt *attempt)
{
    if (attempt->request.problem->travel.type != TRAVEL_OSRM)
        return true;
    if (attempt->roads.failed)
        return faults_no_memory(&attempt->faults);
    if (attempt->roads.data)
        return take_stored(attempt);
    struct osrm osrm = begin_fetch(attempt, &attempt->faults);
    bool ok =
        osrm.server && osrm_fetch_matrices(&osrm, attempt->request.problem) && store_roads(attempt);
    if (ok && !scheduler_end_wait(attempt->jobs->scheduler, attempt->active))
        active_stop(attempt->active, NULL, STOP_NO_WORKER);
    active_set_fetching(attempt->active, false);
    return ok;
}

void roads_draw(struct attempt *attempt)
{
    struct faults faults = {0};
    if (!attempt->solution || !attempt->request.problem->travel.geometry ||
        attempt->stop == STOP_CANCEL)
        return;
    struct osrm osrm = begin_fetch(attempt, &faults);
    bool drawn =
        osrm.server && osrm_fetch_geometry(&osrm, attempt->request.problem, attempt->solution);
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
