/* Checking a plan that a client brings. Nothing is stored. */
#include <stdlib.h>

#include "jobs/intake.h"

struct evaluation {
    struct jobs *jobs;
    struct request request;
    struct solution *solution; /* once the plan is checked */
};

static bool can_be_evaluated(const struct request *request, struct faults *faults)
{
    if (request->callback_url)
        return faults_add(faults, FAULT_INVALID, "/callback_url",
                          "an evaluation is no job, and has no webhook");
    return request->problem->routes || faults_add(faults, FAULT_INVALID, "/routes",
                                                  "routes is required: it is the plan to evaluate");
}

struct evaluation *jobs_evaluation_read(struct jobs *jobs, const struct submission *submission,
                                        struct faults *faults)
{
    struct evaluation *evaluation = calloc(1, sizeof *evaluation);
    if (!evaluation) {
        faults_no_memory(faults);
        return NULL;
    }
    evaluation->jobs = jobs;
    if (!intake_read(jobs, submission, true, &evaluation->request, faults)) {
        free(evaluation);
        return NULL;
    }
    if (can_be_evaluated(&evaluation->request, faults))
        return evaluation;
    jobs_evaluation_free(evaluation);
    return NULL;
}

bool jobs_evaluation_needs_roads(const struct evaluation *evaluation)
{
    return osrm_is_needed(evaluation->request.problem);
}

static bool check_plan(struct evaluation *evaluation, struct faults *faults)
{
    const struct problem *problem = evaluation->request.problem;
    if (!evaluation->solution)
        evaluation->solution = solution_check(problem, problem->routes, faults);
    return evaluation->solution != NULL;
}

bool jobs_evaluation_fetch(struct evaluation *evaluation, const atomic_bool *cancel,
                           struct faults *faults)
{
    struct problem *problem = evaluation->request.problem;
    const struct osrm osrm = {&evaluation->jobs->config.osrm,
                              &(struct osrm_limits){.cancel = cancel}, faults};
    if (!osrm_fetch_matrices(&osrm, problem))
        return false;
    return !osrm_has_geometry(problem) ||
           (check_plan(evaluation, faults) &&
            osrm_fetch_geometry(&osrm, problem, evaluation->solution));
}

enum jobs_result jobs_evaluation_write(struct evaluation *evaluation, struct buffer *out,
                                       struct faults *faults)
{
    bool ok = (!jobs_evaluation_needs_roads(evaluation) ||
               faults_add(faults, FAULT_INTERNAL, NULL, "the roads were not fetched")) &&
              check_plan(evaluation, faults) &&
              evaluation_write(evaluation->request.problem, evaluation->solution, out, faults);
    return ok ? JOBS_OK : JOBS_FAULT;
}

void jobs_evaluation_free(struct evaluation *evaluation)
{
    if (!evaluation)
        return;
    solution_free(evaluation->solution);
    request_free(&evaluation->request);
    free(evaluation);
}
