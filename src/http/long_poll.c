#include "http/long_poll.h"

#include "base/clock.h"

bool long_poll_has_time(const struct exchange *exchange)
{
    return exchange->waiter.deadline > clock_seconds() && !exchange->service->stopping;
}

enum jobs_result poll_now(struct exchange *exchange, exchange_step *step, struct job_view *job,
                          struct faults *faults)
{
    struct jobs *jobs = exchange->service->jobs;
    if (exchange->lane == LANE_LARGE_READ)
        return jobs_get(jobs, exchange->id, job, faults);
    enum jobs_result result = jobs_get_if_small(jobs, exchange->id, job, faults);
    if (result != JOBS_LARGE)
        return result;
    exchange_then(exchange, LANE_LARGE_READ, step);
    return JOBS_OK;
}

enum jobs_result long_poll(struct exchange *exchange, exchange_step *step, struct job_view *job,
                           struct faults *faults)
{
    struct jobs *jobs = exchange->service->jobs;
    if (long_poll_has_time(exchange)) {
        exchange->waiter.id = exchange->id;
        exchange->waiter.ticket = waits_ticket(exchange->service->waits, exchange->id);
        enum jobs_result result = jobs_peek(jobs, exchange->id, job, faults);
        if (result != JOBS_OK)
            return result;
        if (!job_has_ended(job->status) && exchange_hold(exchange, RESOURCE_WAITS, 1)) {
            exchange_then(exchange, LANE_WAITING, step);
            return JOBS_OK;
        }
    }
    return poll_now(exchange, step, job, faults);
}
