#include "jobs/intake.h"

static bool take_earlier_plan(struct jobs *jobs, const char *client, struct request *request,
                              bool strict, struct faults *faults)
{
    struct buffer json = {0};
    struct faults found = {0};
    enum jobs_result result = jobs_check_owner(jobs, request->start_from, client, faults);
    if (result == JOBS_OK)
        result = jobs_solution(jobs, request->start_from, &solution_formats[0], &json, faults);
    bool ok = result == JOBS_OK && request_take_plan(request, json.data, json.size, strict, &found);
    buffer_free(&json);
    if (found.count > 0)
        faults_add(faults, found.kind, "/start_from", "in that job's plan, %s",
                   found.list[0].detail);
    if (result == JOBS_NOT_FOUND || result == JOBS_NO_SOLUTION)
        faults_add(faults, FAULT_INVALID, "/start_from", "%s",
                   result == JOBS_NOT_FOUND ? "there is no job with this id"
                                            : "that job has no plan, or none yet");
    return ok;
}

bool intake_read(struct jobs *jobs, const struct submission *submission, bool for_evaluation,
                 struct request *request, struct faults *faults)
{
    const struct read_options options = {
        .settings = submission->settings,
        .setting_count = submission->setting_count,
        .max_stops = jobs->config.max_stops,
        .for_evaluation = for_evaluation,
    };
    bool read =
        request_read(submission->body->data, submission->body->size, &options, request, faults);
    buffer_free(submission->body);
    if (!read)
        return false;
    const struct osrm osrm = {.config = &jobs->config.osrm, .faults = faults};
    if (osrm_has_servers(&osrm, request->problem) && osrm_suits(request->problem, faults) &&
        (!request->start_from ||
         take_earlier_plan(jobs, submission->client, request, for_evaluation, faults)))
        return true;
    request_free(request);
    return false;
}
