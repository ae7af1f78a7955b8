#include "jobs/roads.h"

static bool store_roads(struct run *run)
{
    const struct faults *notes = run->request.problem->notes;
    struct buffer json = {0};
    bool ok = request_write(&run->request, &json);
    for (int i = 0; ok && notes && i < notes->count; i++)
        ok = ending_warn(run, notes->list[i].detail);
    struct job_record job = {.id = run->id,
                             .attempt = run->live->claim.attempt,
                             .status = JOB_RUNNING,
                             .warnings = run->warnings.data};
    job.documents[DOCUMENT_ROADS] = text_of(&json);
    enum store_result result = STORE_FAULT;
    while (ok && ending_retry(run, result = store_checkpoint(run->jobs->store, &job, &run->faults),
                              &run->faults))
        continue;
    buffer_free(&json);
    return (ok || faults_no_memory(&run->faults)) && result == STORE_OK;
}

static bool take_stored(struct run *run)
{
    struct request fetched;
    if (!request_read(run->roads.data, run->roads.size, NULL, &fetched, &run->faults))
        return false;
    struct travel *travel = &run->request.problem->travel;
    struct travel asked = *travel;
    *travel = fetched.problem->travel;
    travel->profile = asked.profile;
    travel->geometry = asked.geometry;
    fetched.problem->travel = (struct travel){0};
    request_free(&fetched);
    return true;
}

static struct osrm osrm_for(struct run *run, struct faults *faults)
{
    return (struct osrm){
        osrm_find_server(&run->jobs->config.osrm, &run->request.problem->travel, faults),
        &run->live->halt, faults};
}

bool roads_load(struct run *run)
{
    if (run->request.problem->travel.type != TRAVEL_OSRM)
        return true;
    if (run->roads.failed)
        return faults_no_memory(&run->faults);
    if (run->roads.data)
        return take_stored(run);
    struct osrm osrm = osrm_for(run, &run->faults);
    live_set_fetching(run->live, true);
    bool ok = osrm.server && osrm_fetch_matrices(&osrm, run->request.problem) && store_roads(run);
    live_set_fetching(run->live, false);
    return ok;
}

void roads_draw(struct run *run)
{
    struct faults faults = {0};
    if (!run->solution || !run->request.problem->travel.geometry || run->stop == STOP_CANCEL)
        return;
    struct osrm osrm = osrm_for(run, &faults);
    live_set_fetching(run->live, true);
    bool drawn = osrm.server && osrm_fetch_geometry(&osrm, run->request.problem, run->solution);
    live_set_fetching(run->live, false);
    struct buffer warning = {0};
    if (!drawn && buffer_print(&warning, "The plan is whole, but some routes have no geometry. %s",
                               faults.list[0].detail))
        ending_warn(run, warning.data);
    buffer_free(&warning);
}
