#include <inttypes.h>

#include "jobs/scheduler.h"
#include "jobs/service.h"
#include "jobs/webhook_sender.h"

void jobs_write_metrics(struct jobs *jobs, struct buffer *out)
{
    struct faults ignored = {0};
    int64_t counts[JOB_STATUS_COUNT];
    if (store_count(jobs->store, counts, &ignored) == STORE_OK) {
        buffer_print(out, "# HELP qvrp_jobs Jobs in the store.\n# TYPE qvrp_jobs gauge\n");
        for (int status = 0; status < JOB_STATUS_COUNT; status++)
            buffer_print(out, "qvrp_jobs{status=\"%s\"} %" PRId64 "\n", job_status_name(status),
                         counts[status]);
    }
    buffer_print(out, "# HELP qvrp_job_changes_total Changes of status that this daemon made.\n"
                      "# TYPE qvrp_job_changes_total counter\n");
    for (int status = 0; status < JOB_STATUS_COUNT; status++)
        buffer_print(out, "qvrp_job_changes_total{status=\"%s\"} %ld\n", job_status_name(status),
                     jobs->changes[status]);
    buffer_print(out,
                 "# HELP qvrp_webhook_attempts_total Attempts to deliver a webhook.\n"
                 "# TYPE qvrp_webhook_attempts_total counter\n"
                 "qvrp_webhook_attempts_total{result=\"failed\"} %ld\n"
                 "qvrp_webhook_attempts_total{result=\"delivered\"} %ld\n"
                 "# HELP qvrp_workers Workers of this daemon.\n# TYPE qvrp_workers gauge\n"
                 "qvrp_workers %d\n"
                 "# HELP qvrp_workers_busy Workers that are solving.\n"
                 "# TYPE qvrp_workers_busy gauge\nqvrp_workers_busy %d\n"
                 "# HELP qvrp_ready Whether this daemon can take jobs.\n# TYPE qvrp_ready gauge\n"
                 "qvrp_ready %d\n",
                 webhook_sender_attempts(jobs->sender, false),
                 webhook_sender_attempts(jobs->sender, true), jobs->config.workers,
                 scheduler_busy(jobs->scheduler), jobs_ready(jobs, &ignored));
}
