#include "jobs/roads.h"

static bool store_roads(struct attempt *attempt)
{
    const struct faults *notes = attempt->request.problem->notes;
    struct buffer json = {0};
    bool ok = request_write(&attempt->request, &json);
    for (int i = 0; ok && notes && i < notes->count; i++)
        ok = attempt_warn(attempt, notes->list[i].detail);
    struct job_record job = {.id = attempt->id,
                             .attempt = attempt->active->claim.attempt,
                             .status = JOB_RUNNING,
                             .warnings = attempt->warnings.data};
    job.documents[DOCUMENT_ROADS] = text_of(&json);
    enum store_result result = STORE_FAULT;
    while (ok &&
           attempt_retry(attempt,
                         result = store_checkpoint(attempt->jobs->store, &job, &attempt->faults),
                         &attempt->faults))
        continue;
    buffer_free(&json);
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

static struct osrm osrm_for(struct attempt *attempt, struct faults *faults)
{
    attempt->osrm_limits = (struct osrm_limits){.cancel = &attempt->active->halt, .max_outage = 35};
    return (struct osrm){
        osrm_find_server(&attempt->jobs->config.osrm, &attempt->request.problem->travel, faults),
        &attempt->osrm_limits, faults};
}

bool roads_load(struct attempt *attempt)
{
    if (attempt->request.problem->travel.type != TRAVEL_OSRM)
        return true;
    if (attempt->roads.failed)
        return faults_no_memory(&attempt->faults);
    if (attempt->roads.data)
        return take_stored(attempt);
    struct osrm osrm = osrm_for(attempt, &attempt->faults);
    active_set_fetching(attempt->active, true);
    bool ok =
        osrm.server && osrm_fetch_matrices(&osrm, attempt->request.problem) && store_roads(attempt);
    active_set_fetching(attempt->active, false);
    return ok;
}

void roads_draw(struct attempt *attempt)
{
    struct faults faults = {0};
    if (!attempt->solution || !attempt->request.problem->travel.geometry ||
        attempt->stop == STOP_CANCEL)
        return;
    struct osrm osrm = osrm_for(attempt, &faults);
    active_set_fetching(attempt->active, true);
    bool drawn =
        osrm.server && osrm_fetch_geometry(&osrm, attempt->request.problem, attempt->solution);
    active_set_fetching(attempt->active, false);
    struct buffer warning = {0};
    if (!drawn && buffer_print(&warning, "The plan is whole, but some routes have no geometry. %s",
                               faults.list[0].detail))
        attempt_warn(attempt, warning.data);
    buffer_free(&warning);
}
