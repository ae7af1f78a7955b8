#include "store/job.h"

#include <string.h>

static const char *const names[JOB_STATUS_COUNT] = {
    [JOB_QUEUED] = "queued", [JOB_RUNNING] = "running",     [JOB_COMPLETED] = "completed",
    [JOB_FAILED] = "failed", [JOB_CANCELLED] = "cancelled",
};

const char *job_status_name(enum job_status status)
{
    return names[status];
}

enum job_status job_status_named(const char *name)
{
    enum job_status status = JOB_QUEUED;
    while (status < JOB_STATUS_COUNT && strcmp(name, names[status]) != 0)
        status++;
    return status;
}
